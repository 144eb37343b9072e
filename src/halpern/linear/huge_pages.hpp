#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>

namespace halpern::detail {

/// Asks for 2 MiB pages behind memory that is not yet written and will be read at random, where the cost of a step is
/// otherwise that of walking the page table. It is only a hint.
inline void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{1} << 21;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory) % page;
  if (bytes >= skipped + page)
    madvise(static_cast<char*>(memory) + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace halpern::detail
