#pragma once

#include "claims/approx.hpp"
#include "halpern/problems/problem.hpp"

namespace halpern::detail::claims {

/// x + factor · y.
template <Scalar T>
Vector<T> plus_multiple(const Vector<T>& x, const std::type_identity_t<T>& factor, const Vector<T>& y);
template <Scalar T>
Vector<T> minus(const Vector<T>& x, const Vector<T>& y);
template <Scalar T>
T length(const Vector<T>& x);
template <Scalar T>
T inner(const Vector<T>& x, const Vector<T>& y);
/// "[1, -0.5]", with every digit.
template <Scalar T>
std::string to_text(const Vector<T>& x);

/// Takes norms near one point, each with the error that rounding can have left in it. Trial::gauge sets the sizes.
template <Scalar T>
struct Gauge {
  T unit;         ///< the relative error of a sum over the coordinates
  T force;        ///< the size of the terms that make up a value of G or a sample
  T point_error;  ///< in a point
  T value_error;  ///< in a value of G or a sample

  [[nodiscard]] Approx<T> apart(const Vector<T>& x, const Vector<T>& y) const;
  /// The norm of a sum of a few values.
  [[nodiscard]] Approx<T> value(const Vector<T>& g) const;
  /// The same, where the sum includes a difference of points divided by `step`.
  [[nodiscard]] Approx<T> residual(const T& norm, const T& step) const;
  /// ‖𝒢_ρ(z)‖.
  [[nodiscard]] Approx<T> mapping(const Problem<T>& problem, const Vector<T>& z, const T& rho) const;
  /// An inner product of a value with a difference of points no longer than `reach`.
  [[nodiscard]] Approx<T> product(const T& result, const T& reach) const;
};

extern template struct Gauge<double>;
extern template struct Gauge<BigFloat>;

}  // namespace halpern::detail::claims
