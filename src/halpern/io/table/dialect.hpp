#pragma once

#include "halpern/io/input/input.hpp"
#include "halpern/io/read_options.hpp"

namespace halpern::detail {

struct Dialect {
  char separator = ',';
  DecimalMark decimal = DecimalMark::point;
  bool declared = false;  ///< the first line is Excel's "sep=;"
};

/// Fails where the decimal mark matters and the table does not show it.
Dialect find_dialect(const Input& input, std::optional<DecimalMark> decimal);

}  // namespace halpern::detail
