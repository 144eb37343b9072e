#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include "halpern/linear/sparse_matrix.hpp"

namespace halpern::detail {

/// The order in which the lines of a matrix with a symmetric pattern are eliminated, and the shape of L in that order.
struct Elimination {
  static constexpr int not_kept = std::numeric_limits<int>::max();

  [[nodiscard]] int size() const { return static_cast<int>(order.size()); }
  /// The entries of L under the diagonal in column k.
  [[nodiscard]] int count(int k) const { return static_cast<int>(starts[k + 1] - starts[k]); }

  std::vector<int> order;     ///< the kept lines
  std::vector<int> position;  ///< of each line in that order, or not_kept
  std::vector<int> parent;    ///< the elimination tree
  std::vector<std::size_t> starts;
};

/// In exact arithmetic a pivot has its shift's sign and at least its size.
inline double restored_pivot(double pivot, double shift) {
  return std::copysign(std::max(std::abs(pivot), std::abs(shift)), shift);
}

}  // namespace halpern::detail
