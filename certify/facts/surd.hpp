#pragma once

#include <map>
#include <memory>
#include <vector>

#include "certify/facts/polynomial.hpp"
#include "halpern/scalars/big_float.hpp"

namespace halpern::detail {

/// A function of t, held exactly: built from rationals, t + shift and 1/(t + shift) by sums, products and square roots.
/// Whoever builds one sees to it that on the range of t in use no radicand is negative and each divisor is positive.
/// The function is then continuous there.
class Surd {
 public:
  Surd(int value) : Surd(Rational(value)) {}
  template <class Expression>
  Surd(const __gmp_expr<mpq_t, Expression>& value) : terms_{Polynomial({Rational(value)})} {}

  static Surd t_plus(const Rational& shift);
  static Surd over_t_plus(const Rational& shift);

  friend Surd operator+(const Surd& x, const Surd& y);
  friend Surd operator-(const Surd& x, const Surd& y) { return x + Surd(-1) * y; }
  friend Surd operator*(const Surd& x, const Surd& y);

  [[nodiscard]] bool is_zero() const;
  /// Exactly -1, 0 or 1.
  [[nodiscard]] int sign_at(const mpz_class& t) const;
  /// At the working precision.
  [[nodiscard]] BigFloat value_at(const mpz_class& t) const;
  /// The product of the numerator over both signs of every root. It vanishes wherever this function does.
  [[nodiscard]] Polynomial norm() const;

 private:
  friend class Radicals;
  /// 2^k polynomials. The first half x and the second half y stand for x + y sqrt(radicand k-1).
  using Terms = std::vector<Polynomial>;
  /// The exponent of t + shift, by shift.
  using Divisors = std::map<Rational, int>;

  [[nodiscard]] Terms numerator_over(const Divisors& divisors) const;
  [[nodiscard]] const std::vector<Terms>& radicands() const;

  Terms terms_;
  Divisors divisors_;
  std::shared_ptr<const std::vector<Terms>> radicands_;
};

/// Takes square roots. Surds that meet in one expression get their roots from the same object.
class Radicals {
 public:
  Surd sqrt(const Surd& x);

 private:
  std::shared_ptr<std::vector<Surd::Terms>> radicands_ = std::make_shared<std::vector<Surd::Terms>>();
};

}  // namespace halpern::detail
