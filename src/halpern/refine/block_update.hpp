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

/// The first columns of a lower triangular L with 1 on its diagonal, stored whole. Its others are the identity's.
struct Trapezium {
  const double* entries;
  std::ptrdiff_t height;
  std::ptrdiff_t width;
};

/// values ← L⁻¹ values, and values ← L⁻ᵀ values.
void substitute_forward(const Trapezium& lower, double* values);
void substitute_backward(const Trapezium& lower, double* values);

}  // namespace halpern::detail
