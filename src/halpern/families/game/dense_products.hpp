#pragma once

#include <cstddef>
#include <cstdint>

namespace halpern::detail {

/// Columns of 16-bit integers, one after another. Their length is a multiple of `short_padding`.
struct ShortColumns {
  const std::int16_t* entries;
  std::size_t length;
  std::size_t count;
};

inline constexpr std::size_t short_padding = 16;

/// out ← Σ weights[j] · column j, on the rows [first, end), which are multiples of the padding too. A column whose
/// weight is 0 is not read.
void combine_columns(const ShortColumns& columns, const float* weights, std::size_t first, std::size_t end, float* out);

}  // namespace halpern::detail
