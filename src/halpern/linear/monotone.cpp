#include "halpern/linear/monotone.hpp"

#include <Eigen/Cholesky>
#include <Eigen/SparseCholesky>
#include <vector>

#include "halpern/linear/entries.hpp"
#include "halpern/linear/rounding_up.hpp"

namespace halpern::detail {
namespace {

template <class AnyMatrix>
bool diagonally_dominant(const AnyMatrix& symmetric) {
  Vector<double> excess = Vector<double>::Zero(symmetric.rows());
  for_each_entry(symmetric, [&](Index i, Index j, double value) { excess[j] += i == j ? value : -abs(value); });
  return excess.minCoeff() >= 0;
}

bool positive_definite(Matrix<double> symmetric) {
  return diagonally_dominant(symmetric) || Eigen::LLT<Eigen::Ref<Matrix<double>>>(symmetric).info() == Eigen::Success;
}

bool positive_definite(const SparseMatrix<double>& symmetric) {
  return diagonally_dominant(symmetric) ||
         Eigen::SimplicialLLT<SparseMatrix<double>>(symmetric).info() == Eigen::Success;
}

}  // namespace

template <class AnyMatrix>
bool is_monotone(const AnyMatrix& matrix) {
  using T = typename AnyMatrix::Scalar;
  const Index size = matrix.rows();
  const T scale = entry_scale(matrix);
  const double error = summation_error<T>(std::min<Index>(size, 1000));
  Vector<double> allowance = Vector<double>::Constant(size, std::numeric_limits<double>::min());
  for_each_entry(matrix, [&](Index i, Index j, const T& value) {
    for (const Index line : {i, j}) allowance[line] += error * abs(to_double(value / scale));
  });

  if constexpr (std::same_as<AnyMatrix, Matrix<T>>) {
    Matrix<double> symmetric = scaled_copy(matrix, scale);
    symmetric += symmetric.transpose().eval();
    symmetric.diagonal() += allowance;
    return positive_definite(std::move(symmetric));
  } else {
    std::vector<Eigen::Triplet<double, Index>> entries;
    for_each_entry(matrix, [&](Index i, Index j, const T& value) {
      entries.emplace_back(i, j, to_double(value / scale));
      entries.emplace_back(j, i, to_double(value / scale));
    });
    for (Index i = 0; i < size; ++i) entries.emplace_back(i, i, allowance[i]);
    SparseMatrix<double> symmetric(size, size);
    symmetric.setFromTriplets(entries.begin(), entries.end());
    symmetric.prune(0.0, 0.0);  // the skew part has cancelled, and must not cause fill-in
    return positive_definite(symmetric);
  }
}

#define HALPERN_INSTANTIATE_MONOTONE(T)        \
  template bool is_monotone(const Matrix<T>&); \
  template bool is_monotone(const SparseMatrix<T>&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_MONOTONE)

}  // namespace halpern::detail
