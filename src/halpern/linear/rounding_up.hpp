#pragma once

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// A bound on the relative error of a sum of so many nonnegative terms, each a few operations in T or in double.
template <Scalar T>
double summation_error(Index terms) {
  return 4 * static_cast<double>(terms + 16) * std::max(to_double(epsilon<T>()), epsilon<double>());
}

/// An upper bound on the exact value of such a sum. It keeps 32 bits, so that a problem's constants, and with them its
/// schedule, do not depend on the last bits of the arithmetic.
template <Scalar T>
T rounded_up(const T& value, Index terms) {
  T padded = value * (1 + summation_error<T>(terms));
  if (padded == 0 || !isfinite(padded)) return padded;
  const Rational exact = to_rational(padded);
  const Rational kept = [&] {
    const Precision bits(32);
    return to_rational(BigFloat(exact, MPFR_RNDU));
  }();
  return from_rational<T>(kept, Rounding::up);
}

}  // namespace halpern::detail
