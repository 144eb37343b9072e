#pragma once

#include "certify/campaign/problem_class.hpp"
#include "halpern/linear/norms.hpp"

/// Makes an operator of a ProblemClass from a monotone matrix M and the gradient of a convex function.
///
/// N = (M⁻¹ + ρ I)⁻¹ has ⟨N x, x⟩ ≥ ρ ‖N x‖², with equality where M is skew. For ρ > 0 the operators with that
/// property form a convex set, which holds I/ρ and every gradient with the Lipschitz constant 1/ρ. So
/// μ I + κ · gradient + (1 − (μ + κ) ρ) N is in it, and is μ-strongly monotone.
namespace halpern::detail::claims {

/// (I + rho M)⁻¹ M by elimination without exchanges; nothing if a pivot is small.
template <Scalar T>
std::optional<Matrix<T>> comonotone_from(Matrix<T> matrix, const T& rho) {
  const Index size = matrix.rows();
  Matrix<T> left(size, size);
  for (Index i = 0; i < size; ++i) {
    for (Index j = 0; j < size; ++j) left(i, j) = rho * matrix(i, j) + (i == j ? 1 : 0);
  }
  for (Index k = 0; k < size && rho != 0; ++k) {
    const T pivot = left(k, k);
    if (!(pivot > 0.01)) return std::nullopt;
    for (Matrix<T>* side : {&matrix, &left}) {
      for (Index j = 0; j < size; ++j) (*side)(k, j) /= pivot;
    }
    for (Index i = 0; i < size; ++i) {
      const T factor = left(i, k);
      for (Index j = 0; j < size && i != k; ++j) {
        left(i, j) -= factor * left(k, j);
        matrix(i, j) -= factor * matrix(k, j);
      }
    }
  }
  return matrix;
}

template <Scalar T>
struct ClassOperator {
  Matrix<T> matrix;
  T kappa;
};

/// The gradient takes a share `bend` of what the class allows it, and M the largest multiple for which the whole has
/// the Lipschitz constant μ + gain · (L − μ).
template <Scalar T>
ClassOperator<T> operator_in_class(const Matrix<T>& monotone, double bend, double gain, const ProblemClass& problems) {
  const Rational& mu = problems.mu;
  const Rational rho = mu > 0 && problems.rho < 0 ? 0 : problems.rho;
  const Rational top = mu + Rational(gain) * (*common_L(problems) - mu);
  // A sum with a monotone operator would not keep a negative ρ.
  const Rational kappa = rho < 0 ? Rational(0) : Rational(bend) * ((rho * top > 1 ? 1 / rho : top) - mu);

  const auto matrix_at = [&]<Scalar U>(Matrix<U> matrix, double multiple) -> std::optional<Matrix<U>> {
    for (U& entry : std::span(matrix.data(), matrix.size())) entry *= multiple;
    std::optional<Matrix<U>> result = comonotone_from(std::move(matrix), from_rational<U>(rho));
    if (!result) return result;
    const U weight = from_rational<U>(1 - (mu + kappa) * rho);
    for (U& entry : std::span(result->data(), result->size())) entry *= weight;
    for (Index i = 0; i < result->rows(); ++i) (*result)(i, i) += from_rational<U>(mu);
    return result;
  };

  // In double, so that every precision gets the same multiple.
  Matrix<double> rounded(monotone.rows(), monotone.cols());
  for (Index k = 0; k < monotone.size(); ++k) rounded.data()[k] = to_double(monotone.data()[k]);
  const double room = from_rational<double>(top - kappa) * (1 - 1e-12);
  const double size = spectral_norm_bound(rounded);
  double fits = 0;
  double too_large = size > 0 ? 64 * room / size : 0;
  for (int halving = 0; halving < 36 && size > 0; ++halving) {
    const double middle = (fits + too_large) / 2;
    const std::optional<Matrix<double>> matrix = matrix_at(rounded, middle);
    (matrix && spectral_norm_bound(*matrix) <= room ? fits : too_large) = middle;
  }
  std::optional<Matrix<T>> matrix = matrix_at(monotone, fits);
  return {matrix ? std::move(*matrix) : *matrix_at(monotone, 0), from_rational<T>(kappa)};
}

}  // namespace halpern::detail::claims
