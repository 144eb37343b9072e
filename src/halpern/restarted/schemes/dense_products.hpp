#pragma once

#include <cstddef>
#include <span>

namespace halpern::detail {

/// Columns of floats, one after another. Their length is a multiple of `float_padding`.
struct FloatColumns {
  const float* entries;
  std::size_t length;
  std::size_t count;
};

inline constexpr std::size_t float_padding = 16;

/// out[j] ← column j · vector.
void dot_columns(const FloatColumns& columns, const float* vector, float* out);

/// out ← Σ weights[j] · column j. A column whose weight is 0 is not read.
void combine_columns(const FloatColumns& columns, const float* weights, float* out);

}  // namespace halpern::detail
