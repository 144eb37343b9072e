#pragma once

#include <cstddef>

namespace halpern::detail {

/// target(row_places[i], column_places[j]) −= Σ_k left(i, k) · pivots[k] · right(j, k). All are stored by columns, and
/// the places rise.
struct BlockUpdate {
  static constexpr int most_depth = 64;
  /// So many numbers beyond the end of `left` and `right` may be read.
  static constexpr std::size_t overrun = 24;

  const double* left;
  const double* right;
  std::ptrdiff_t stride;  ///< of both
  const double* pivots;
  int rows;
  int columns;
  int depth;
  double* target;
  std::ptrdiff_t target_stride;
  const int* row_places;
  const int* column_places;
};

/// An entry's arithmetic does not depend on the other rows and columns.
void subtract_block(const BlockUpdate& update);

}  // namespace halpern::detail
