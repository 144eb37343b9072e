#pragma once

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <new>

#include "halpern/linear/huge_pages.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// A whole number of 64-byte vectors.
inline Index padded_length(Index size) { return (size + 7) / 8 * 8; }

/// Zeros, aligned for any vector load.
inline auto aligned_zeros(Index size) {
  auto array = hwy::AllocateAligned<double>(size);
  if (!array) throw std::bad_alloc();
  prefer_huge_pages(array.get(), size);
  std::fill_n(array.get(), size, 0.0);
  return array;
}

using AlignedArray = decltype(aligned_zeros(0));

}  // namespace halpern::detail
