#pragma once

#include "halpern/linear/sparse_matrix.hpp"

namespace halpern::detail {

/// Calls visit(row, value) for what a dense or a sparse matrix stores in one column.
template <Scalar T, class Visit>
void for_each_in_column(const Matrix<T>& matrix, Index column, Visit visit) {
  for (Index row = 0; row < matrix.rows(); ++row) visit(row, matrix(row, column));
}

template <Scalar T, class Visit>
void for_each_in_column(const SparseMatrix<T>& matrix, Index column, Visit visit) {
  for (typename SparseMatrix<T>::InnerIterator entry(matrix, column); entry; ++entry) visit(entry.row(), entry.value());
}

/// Calls visit(row, column, value) for all that it stores.
template <class AnyMatrix, class Visit>
void for_each_entry(const AnyMatrix& matrix, Visit visit) {
  for (Index column = 0; column < matrix.cols(); ++column) {
    for_each_in_column(matrix, column, [&](Index row, const auto& value) { visit(row, column, value); });
  }
}

/// The largest absolute entry, or 1 if all are 0. Dividing by it keeps squares within the range of a double.
template <class AnyMatrix>
auto entry_scale(const AnyMatrix& matrix) {
  using T = typename AnyMatrix::Scalar;
  T largest(0);
  for_each_entry(matrix, [&](Index, Index, const T& value) { largest = std::max(largest, abs(value)); });
  return largest > 0 ? largest : T(1);
}

/// matrix / scale, dense and in double.
template <class AnyMatrix, Scalar T>
Matrix<double> scaled_copy(const AnyMatrix& matrix, const T& scale) {
  Matrix<double> copy = Matrix<double>::Zero(matrix.rows(), matrix.cols());
  for_each_entry(matrix, [&](Index i, Index j, const T& value) { copy(i, j) = to_double(value / scale); });
  return copy;
}

}  // namespace halpern::detail
