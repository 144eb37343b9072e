#pragma once

#include "certify/rates/statement/laurent.hpp"

namespace halpern::detail::rates {

/// What the symbols of a Laurent stand for: s = (speed · (t + shift))^(−1/degree), which falls to 0 as t grows, and
/// g_j = bases[j]^(1/degree).
struct Clock {
  Clock(Rational shift_of_t, Rational speed_of_t, int root_degree);

  Rational shift;
  Rational speed;
  int degree;
  /// Polynomials in s that are 1 at s = 0. The first is 1 + u, so that the next step's s is s/g₀.
  std::vector<Laurent> bases;
  /// Then it speaks of t = 0 alone, where s^degree is a number, and so knows more zeros: 1 − β for β = 1/(t + 1).
  bool at_start = false;

  /// 1/(t + shift).
  [[nodiscard]] Laurent u() const { return power_of_s(degree, speed); }
  [[nodiscard]] Laurent t() const { return raised(u(), -1) - shift; }
  /// The rate of an error whose mean square falls as s^order.
  [[nodiscard]] Rational rate(int order) const { return Rational(order) / (2 * degree); }

  /// Raises `clearing`, which holds powers of the bases' roots, until x times it has no root with a negative exponent.
  void extend_clearing(Powers& clearing, const Laurent& x) const;
  /// x times `clearing`, with each g_j^degree replaced by its base. An exponent that is negative stays. At the
  /// start the powers of s are from 0 to degree − 1.
  [[nodiscard]] Laurent cleared(const Laurent& x, const Powers& clearing) const;
  /// True only if x is 0 for every t.
  [[nodiscard]] bool is_zero(const Laurent& x) const;

  /// The degree-th power of a term's roots, whose exponents must not be negative.
  [[nodiscard]] Laurent radicand(const Powers& powers) const;
  /// The first coefficients of the Taylor series of those roots in s.
  [[nodiscard]] std::vector<Rational> root_series(const Powers& powers, int count) const;
};

/// A function without roots, one step later.
Laurent one_step_later(const Laurent& x);

}  // namespace halpern::detail::rates
