#pragma once

#include "halpern/linear/sparse_matrix.hpp"

namespace halpern::detail {

/// Whether matrix + matrixᵀ is positive semidefinite to within the rounding of a double. The allowance is relative to
/// each row and column's own size, so a large block does not hide a fault in a small one.
template <class AnyMatrix>
bool is_monotone(const AnyMatrix& matrix);

}  // namespace halpern::detail
