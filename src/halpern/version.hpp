#pragma once

#include <string_view>

namespace halpern {

std::string_view version();

}  // namespace halpern
