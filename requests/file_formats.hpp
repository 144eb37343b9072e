#pragma once

#include <string>
#include <string_view>

namespace halpern::requests {

/// A flag writes one format, whatever the file is called. This is the warning if the name promises another; else empty.
std::string misleading_name_note(std::string_view flag, const std::string& path);

}  // namespace halpern::requests
