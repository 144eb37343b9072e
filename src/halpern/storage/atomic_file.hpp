#pragma once

#include <filesystem>
#include <string_view>

namespace halpern::detail {

/// Replaces a file's contents all at once: after a crash, a kill or a full disk it holds either the old contents or
/// the new. Throws InputError with the system's reason. A device or a pipe is simply written to.
void write_atomically(const std::filesystem::path& path, std::string_view contents);

/// Throws now what write_atomically would throw for a missing or read-only folder, before any work is spent.
void require_writable(const std::filesystem::path& path);

}  // namespace halpern::detail
