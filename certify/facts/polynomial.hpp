#pragma once

#include <optional>
#include <vector>

#include "halpern/scalars/rational.hpp"

namespace halpern::detail {

/// A polynomial in t with exact coefficients.
class Polynomial {
 public:
  Polynomial() = default;
  /// The constant term comes first.
  explicit Polynomial(std::vector<Rational> coefficients);

  /// Empty for zero; otherwise the last one is not zero.
  [[nodiscard]] const std::vector<Rational>& coefficients() const { return coefficients_; }
  [[nodiscard]] bool is_zero() const { return coefficients_.empty(); }
  [[nodiscard]] Rational at(const mpz_class& t) const;
  /// Divided by t - root as often as that leaves no remainder.
  [[nodiscard]] Polynomial without_root(const Rational& root) const;

  friend Polynomial operator+(const Polynomial& x, const Polynomial& y);
  friend Polynomial operator-(const Polynomial& x);
  friend Polynomial operator*(const Polynomial& x, const Polynomial& y);

 private:
  std::vector<Rational> coefficients_;
};

/// Increasing integers, from `first` on, that fence in the real roots of a polynomial that is not zero: it has no root
/// beyond the last, and none strictly between two neighbours that are more than 1 apart.
/// Nothing if the roots cannot be bounded by 2^`largest_bits`.
std::optional<std::vector<mpz_class>> fence_roots(const Polynomial& polynomial, const mpz_class& first,
                                                  long largest_bits);

}  // namespace halpern::detail
