#include <algorithm>

#include "halpern/kernels/targets.hpp"
#include "halpern/refine/block_update.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "halpern/refine/block_update_simd.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h:
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace halpern::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
constexpr Tag d;
constexpr std::ptrdiff_t lanes = hn::MaxLanes(d);
constexpr std::ptrdiff_t tile_columns = 4;

/// Subtracts `count` sums, of which the vector holds the first few, from a column of the target.
HWY_INLINE void scatter(hn::Vec<Tag> sums, const int* places, std::ptrdiff_t count, double* column) {
  if (count >= lanes && places[lanes - 1] - places[0] == lanes - 1) {
    return hn::StoreU(hn::Sub(hn::LoadU(d, column + places[0]), sums), d, column + places[0]);
  }
  HWY_ALIGN double each[lanes];
  hn::Store(sums, d, each);
  for (std::ptrdiff_t i = 0; i < std::min(count, lanes); ++i) column[places[i]] -= each[i];
}

/// Height vectors of rows from `row` on, by all the columns, with a tile's sums in registers.
template <int Height>
HWY_INLINE void subtract_strip(const BlockUpdate& update, const double* weights, std::ptrdiff_t row) {
  for (std::ptrdiff_t column = 0; column < update.columns; column += tile_columns) {
    hn::Vec<Tag> sums[tile_columns][Height];
#pragma GCC unroll 4
    for (auto& of_column : sums) {
#pragma GCC unroll 3
      for (auto& sum : of_column) sum = hn::Zero(d);
    }
    // The next strip's columns lie far apart, and the processor would not fetch them in time.
    for (std::ptrdiff_t k = column; k < std::min<std::ptrdiff_t>(column + tile_columns, update.depth); ++k) {
#pragma GCC unroll 3
      for (int i = 0; i < Height * lanes; i += 8)
        __builtin_prefetch(update.left + k * update.stride + row + Height * lanes + i + 7);
    }
    const double* left = update.left + row;
    for (int k = 0; k < update.depth; ++k, left += update.stride, weights += tile_columns) {
#pragma GCC unroll 4
      for (int j = 0; j < tile_columns; ++j) {
#pragma GCC unroll 3
        for (int i = 0; i < Height; ++i)
          sums[j][i] = hn::MulAdd(hn::LoadU(d, left + i * lanes), hn::Set(d, weights[j]), sums[j][i]);
      }
    }
#pragma GCC unroll 4
    for (int j = 0; j < tile_columns; ++j) {
      if (column + j >= update.columns) break;
      double* target = update.target + update.column_places[column + j] * update.target_stride;
#pragma GCC unroll 3
      for (int i = 0; i < Height; ++i)
        scatter(sums[j][i], update.row_places + row + i * lanes, update.rows - row - i * lanes, target);
    }
  }
}

void subtract_tiles(const BlockUpdate& given) {
  const BlockUpdate update = given;  // a copy, which the stores below cannot alias
  HWY_ALIGN double weights[BlockUpdate::most_depth * BlockUpdate::most_depth];
  double* next = weights;
  for (std::ptrdiff_t column = 0; column < update.columns; column += tile_columns) {
    for (int k = 0; k < update.depth; ++k) {
#pragma GCC unroll 4
      for (int j = 0; j < tile_columns; ++j) *next++ = update.pivots[k] * update.right[k * update.stride + column + j];
    }
  }
  std::ptrdiff_t row = 0;
  for (; update.rows - row > 2 * lanes; row += 3 * lanes) subtract_strip<3>(update, weights, row);
  for (; row < update.rows; row += lanes) subtract_strip<1>(update, weights, row);
}

/// The columns from `first` on, in one pass over the values below them.
template <int Columns>
HWY_INLINE void forward_columns(const Trapezium& lower, std::ptrdiff_t first, double* values) {
  const std::ptrdiff_t height = lower.height;
  const double* column = lower.entries + first * height;
  double known[Columns];
  for (int j = 0; j < Columns; ++j) {
    known[j] = values[first + j];
    for (std::ptrdiff_t i = first + j + 1; i < first + Columns; ++i) values[i] -= column[j * height + i] * known[j];
  }
  std::ptrdiff_t i = first + Columns;
  for (; i + lanes <= height; i += lanes) {
    auto rest = hn::LoadU(d, values + i);
#pragma GCC unroll 4
    for (int j = 0; j < Columns; ++j)
      rest = hn::NegMulAdd(hn::LoadU(d, column + j * height + i), hn::Set(d, known[j]), rest);
    hn::StoreU(rest, d, values + i);
  }
  for (; i < height; ++i) {
    for (int j = 0; j < Columns; ++j) values[i] -= column[j * height + i] * known[j];
  }
}

template <int Columns>
HWY_INLINE void backward_columns(const Trapezium& lower, std::ptrdiff_t first, double* values) {
  const std::ptrdiff_t height = lower.height;
  const double* column = lower.entries + first * height;
  hn::Vec<Tag> sums[Columns];
#pragma GCC unroll 4
  for (auto& sum : sums) sum = hn::Zero(d);
  std::ptrdiff_t top = height;
  for (; top - lanes >= first + Columns; top -= lanes) {
    const auto known = hn::LoadU(d, values + top - lanes);
#pragma GCC unroll 4
    for (int j = 0; j < Columns; ++j)
      sums[j] = hn::MulAdd(hn::LoadU(d, column + j * height + top - lanes), known, sums[j]);
  }
#pragma GCC unroll 4
  for (int j = Columns - 1; j >= 0; --j) {
    double sum = hn::GetLane(hn::SumOfLanes(d, sums[j]));
    for (std::ptrdiff_t i = top - 1; i > first + j; --i) sum += column[j * height + i] * values[i];
    values[first + j] -= sum;
  }
}

void forward_tiles(const Trapezium& lower, double* values) {
  std::ptrdiff_t j = 0;
  for (; j + tile_columns <= lower.width; j += tile_columns) forward_columns<tile_columns>(lower, j, values);
  for (; j < lower.width; ++j) forward_columns<1>(lower, j, values);
}

void backward_tiles(const Trapezium& lower, double* values) {
  std::ptrdiff_t end = lower.width;
  for (; end >= tile_columns; end -= tile_columns) backward_columns<tile_columns>(lower, end - tile_columns, values);
  for (; end > 0; --end) backward_columns<1>(lower, end - 1, values);
}

}  // namespace halpern::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace halpern::detail {

HWY_EXPORT(subtract_tiles);
HWY_EXPORT(forward_tiles);
HWY_EXPORT(backward_tiles);

void subtract_block(const BlockUpdate& update) { HWY_DYNAMIC_DISPATCH(subtract_tiles)(update); }
void substitute_forward(const Trapezium& lower, double* values) { HWY_DYNAMIC_DISPATCH(forward_tiles)(lower, values); }
void substitute_backward(const Trapezium& lower, double* values) {
  HWY_DYNAMIC_DISPATCH(backward_tiles)(lower, values);
}

}  // namespace halpern::detail
#endif
