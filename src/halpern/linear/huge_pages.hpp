#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>

namespace halpern::detail {

/// Asks for 2 MiB pages behind memory that is not yet written. With small ones, filling a large buffer costs as much in
/// faults as parsing does, and a random read as much in walking the page table. It is only a hint.
template <class Item>
void prefer_huge_pages([[maybe_unused]] Item* items, [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{1} << 21;
  const std::size_t bytes = count * sizeof(Item);
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(items) % page;
  if (bytes >= skipped + page)
    madvise(reinterpret_cast<char*>(items) + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace halpern::detail
