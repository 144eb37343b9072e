#include "halpern/linear/norms.hpp"

#include <Eigen/Cholesky>

#include "halpern/linear/entries.hpp"
#include "halpern/linear/lanczos.hpp"
#include "halpern/linear/rounding_up.hpp"

namespace halpern::detail {
namespace {

/// It comes from below, so it is a guess and never a bound.
double estimate_top_eigenvalue(const Matrix<double>& gram) {
  constexpr Index most_iterations = 100;
  const double shrink = -1 / gram.trace();
  const LinearMap negated = [&](const Vector<double>& x) -> Vector<double> {
    return gram.selfadjointView<Eigen::Lower>() * (shrink * x);
  };
  Random random({});
  const Vector<double> top = lowest_eigenvector(negated, gram.rows(), most_iterations, random);
  return top.dot(negated(top)) / top.squaredNorm() / shrink;
}

/// If the Cholesky factorisation of shift − Gram succeeds, then ‖matrix‖² ≤ shift + its backward error, which is at
/// most γ_{k+1} k shift, + the error in forming Gram, which is at most γ_m trace(Gram).
double verified_norm(Matrix<double> matrix) {
  if (matrix.rows() > matrix.cols()) matrix.transposeInPlace();
  const Index side = matrix.rows();
  Matrix<double> lower = Matrix<double>::Zero(side, side);
  lower.selfadjointView<Eigen::Lower>().rankUpdate(matrix);
  const Matrix<double> gram = lower.selfadjointView<Eigen::Lower>();
  const double estimate = estimate_top_eigenvalue(gram);
  for (const double margin : {1e-10, 1e-5, 1e-2, 1.0}) {
    const double shift = estimate * (1 + margin);
    lower = -gram;
    lower.diagonal().array() += shift;
    if (Eigen::LLT<Eigen::Ref<Matrix<double>>>(lower).info() != Eigen::Success) continue;
    return sqrt(shift + summation_error<double>(side) * static_cast<double>(side) * shift +
                summation_error<double>(matrix.cols()) * gram.trace());
  }
  return infinity<double>();
}

bool worth_factorising(Index rows, Index columns, Index stored) {
  const auto shorter = static_cast<double>(std::min(rows, columns));
  const double dense = static_cast<double>(rows) * static_cast<double>(columns);
  return shorter <= 2000 && dense * shorter <= 3e10 && dense <= std::max(1e6, 10 * static_cast<double>(stored));
}

}  // namespace

template <class AnyMatrix>
LineNorms<typename AnyMatrix::Scalar> line_norms(const AnyMatrix& matrix) {
  using T = typename AnyMatrix::Scalar;
  const T scale = entry_scale(matrix);
  Vector<double> rows = Vector<double>::Zero(matrix.rows());
  Vector<double> columns = Vector<double>::Zero(matrix.cols());
  for_each_entry(matrix, [&](Index i, Index j, const T& value) {
    if (value == 0) return;
    const double squared = std::max(square(to_double(value / scale)), std::numeric_limits<double>::min());
    rows[i] += squared;
    columns[j] += squared;
  });
  return {rows.cwiseSqrt().cast<T>() * scale, columns.cwiseSqrt().cast<T>() * scale};
}

template <class AnyMatrix>
typename AnyMatrix::Scalar spectral_norm_bound(const AnyMatrix& matrix) {
  using T = typename AnyMatrix::Scalar;
  const T scale = entry_scale(matrix);
  Vector<double> row_sums = Vector<double>::Zero(matrix.rows());
  Vector<double> column_sums = Vector<double>::Zero(matrix.cols());
  Vector<double> column_squares = Vector<double>::Zero(matrix.cols());
  Index stored = 0;
  for (Index j = 0; j < matrix.cols(); ++j) {
    double sum = 0;
    double squares = 0;
    for_each_in_column(matrix, j, [&](Index i, const T& value) {
      const double size = abs(to_double(value / scale));
      row_sums[i] += size;
      sum += size;
      squares += square(size);
      ++stored;
    });
    column_sums[j] = sum;
    column_squares[j] = squares;
  }
  if (column_squares.sum() == 0) return T(0);

  double bound = sqrt(std::min(column_squares.sum(), row_sums.maxCoeff() * column_sums.maxCoeff()));
  if (worth_factorising(matrix.rows(), matrix.cols(), stored)) {
    bound = std::min(bound, verified_norm(scaled_copy(matrix, scale)));
  }
  // Rounding the entries moves the norm by at most ε ‖·‖_F ≤ ε √rank ‖·‖₂, which this margin covers too.
  return rounded_up<T>(scale * bound, matrix.rows() + matrix.cols());
}

#define HALPERN_INSTANTIATE_NORMS(T)                        \
  template LineNorms<T> line_norms(const Matrix<T>&);       \
  template LineNorms<T> line_norms(const SparseMatrix<T>&); \
  template T spectral_norm_bound(const Matrix<T>&);         \
  template T spectral_norm_bound(const SparseMatrix<T>&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_NORMS)

}  // namespace halpern::detail
