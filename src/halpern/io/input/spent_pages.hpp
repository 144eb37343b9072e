#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>

namespace halpern::detail {

/// Gives back the front of a large heap buffer while it is being copied, so that the two are never whole at once.
/// What has been given back must not be read again.
class SpentPages {
 public:
  explicit SpentPages(const void* buffer)
      : buffer_(static_cast<const char*>(buffer)), released_(-reinterpret_cast<std::uintptr_t>(buffer) % stretch) {}

  /// The first so many bytes are no longer needed.
  void spent(std::size_t bytes) {
    for (; released_ + stretch <= bytes; released_ += stretch) {
      madvise(const_cast<char*>(buffer_ + released_), stretch, MADV_DONTNEED);
    }
  }

 private:
  static constexpr std::size_t stretch = std::size_t{1} << 23;

  const char* buffer_;
  std::size_t released_;
};

}  // namespace halpern::detail
