#pragma once

#include <Eigen/Core>
#include <span>

#include "halpern/scalars/scalar.hpp"

// Eigen otherwise picks its allocator by the instruction set, so a program built with -march=native would free the
// library's vectors wrongly. The CMake target sets this for everything that links it.
static_assert(EIGEN_MAX_ALIGN_BYTES == 64, "link halpern::halpern, or compile with -DEIGEN_MAX_ALIGN_BYTES=64");

template <>
struct Eigen::NumTraits<halpern::BigFloat> {
  using Real = halpern::BigFloat;
  using NonInteger = Real;
  using Literal = Real;
  using Nested = Real;
  enum {
    IsComplex = 0,
    IsInteger = 0,
    IsSigned = 1,
    RequireInitialization = 1,
    ReadCost = HugeCost,
    AddCost = HugeCost,
    MulCost = HugeCost
  };
  static Real epsilon() { return halpern::epsilon<Real>(); }
  static Real dummy_precision() { return 4096 * epsilon(); }
  static Real highest() { return ldexp(Real(1), mpfr_get_emax() - 1); }
  static Real lowest() { return -highest(); }
  static Real infinity() { return halpern::infinity<Real>(); }
  static Real quiet_NaN() { return std::numeric_limits<double>::quiet_NaN(); }
  static int digits() { return static_cast<int>(halpern::working_precision()); }
  static int digits10() { return static_cast<int>((halpern::working_precision() - 1) * 30103 / 100000); }
};

namespace halpern {

template <Scalar T>
using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;

template <Scalar T>
using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;

template <Scalar T>
std::span<T> view(Vector<T>& vector) {
  return {vector.data(), static_cast<std::size_t>(vector.size())};
}

template <Scalar T>
std::span<const T> view(const Vector<T>& vector) {
  return {vector.data(), static_cast<std::size_t>(vector.size())};
}

template <Scalar T>
Eigen::Map<const Vector<T>> as_vector(std::span<const T> values) {
  return {values.data(), std::ssize(values)};
}

/// The Euclidean norm, also where the squares would overflow or vanish.
template <Scalar T>
T norm(std::span<const T> values) {
  T sum(0);
  for (const T& value : values) sum += value * value;
  if constexpr (std::same_as<T, double>) {
    if (!values.empty() && (sum > 1e290 || sum < 1e-290)) {
      return as_vector(values).hypotNorm();
    }
  } else if constexpr (std::floating_point<T>) {
    if (!(sum < std::numeric_limits<T>::max() && sum > std::numeric_limits<T>::min() / epsilon<T>())) {
      T length(0);
      for (const T& value : values) length = hypot(length, value);
      return length;
    }
  }
  return sqrt(sum);
}

template <class Expression>
auto norm(const Eigen::MatrixBase<Expression>& expression) {
  const auto& values = expression.eval();
  return norm(std::span(values.data(), values.size()));
}

template <class Derived>
bool all_finite(const Eigen::PlainObjectBase<Derived>& values) {
  if constexpr (std::is_same_v<typename Derived::Scalar, double>) {
    return (0 * values.array()).sum() == 0;  // 0 · ∞ is NaN, and a sum takes vector instructions
  } else {
    return std::all_of(values.data(), values.data() + values.size(), [](const auto& value) { return isfinite(value); });
  }
}

}  // namespace halpern
