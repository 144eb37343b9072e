#pragma once

#include <Eigen/SparseCore>

#include "halpern/scalars/vector.hpp"

namespace halpern {

template <Scalar T>
using SparseMatrix = Eigen::SparseMatrix<T>;

}  // namespace halpern
