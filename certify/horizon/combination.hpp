#pragma once

#include <memory>
#include <span>
#include <vector>

#include "certify/interval.hpp"

namespace halpern::detail::horizon {

/// A random vector, as a sum of a stage's basis vectors whose coefficients are enclosed. Copies share their terms.
class Combination {
 public:
  struct Term {
    int basis;
    Interval coefficient;
  };

  /// The zero vector.
  Combination() = default;
  static Combination unit(int basis) { return Combination({{basis, Rational(1)}}); }

  /// In the order of the basis.
  [[nodiscard]] std::span<const Term> terms() const { return terms_ ? *terms_ : std::span<const Term>(); }
  [[nodiscard]] bool is_zero() const { return !terms_; }

  /// True only if that is certain.
  friend bool is_same_vector(const Combination& x, const Combination& y);
  friend Combination operator+(const Combination& x, const Combination& y) { return merged(x, y, false); }
  friend Combination operator-(const Combination& x, const Combination& y) { return merged(x, y, true); }
  friend Combination operator*(const Interval& factor, const Combination& x);

 private:
  explicit Combination(std::vector<Term> terms);
  static Combination merged(const Combination& x, const Combination& y, bool subtract);

  std::shared_ptr<const std::vector<Term>> terms_;
};

}  // namespace halpern::detail::horizon
