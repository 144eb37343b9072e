#pragma once

#include <string>
#include <string_view>

namespace halpern::detail {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

/// Every member of a gzip file. Throws InputError if it is damaged or expands beyond `most_bytes`.
std::string gunzip(std::string_view bytes, std::size_t most_bytes);

}  // namespace halpern::detail
