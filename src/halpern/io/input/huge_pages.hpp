#pragma once

#include <sys/mman.h>

#include <cstdint>

namespace halpern::detail {

/// For a large buffer that is about to be filled. With small pages, the faults take as long as parsing does.
template <class Item>
void prefer_huge_pages([[maybe_unused]] Item* items, [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{1} << 21;
  const std::size_t bytes = count * sizeof(Item);
  const std::size_t lead = huge_page - reinterpret_cast<std::uintptr_t>(items) % huge_page;
  if (bytes < 4 * huge_page) return;
  madvise(reinterpret_cast<char*>(items) + lead, (bytes - lead) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace halpern::detail
