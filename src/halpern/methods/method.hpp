#pragma once

#include <string_view>

namespace halpern {

enum class Method {
  automatic,    ///< the best method that the oracle allows
  single_call,  ///< Algorithm 1
  storm,        ///< Algorithm 2
  anchored,     ///< Algorithm 1 with the exact operator
  restarted,    ///< restarted Halpern iteration with the exact operator, to a tolerance
};

std::string_view name_of(Method method);
Method parse_method(std::string_view name);

}  // namespace halpern
