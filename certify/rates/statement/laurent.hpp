#pragma once

#include <array>
#include <vector>

#include "halpern/scalars/rational.hpp"

/// Proofs of a method file's rate, for every t.
namespace halpern::detail::rates {

inline constexpr int most_roots = 7;

/// The exponents of s, and then of the roots g₀, g₁, … of a Clock. Any may be negative.
using Powers = std::array<int, 1 + most_roots>;

/// A function of t: a polynomial in s, the roots, and their inverses.
class Laurent {
 public:
  struct Term {
    Powers powers;
    Rational factor;
  };

  Laurent(const Rational& value = 0) : Laurent(Powers{}, value) {}
  Laurent(const Powers& powers, const Rational& factor);
  /// Like terms are added.
  explicit Laurent(std::vector<Term> terms);

  /// In the order of their powers, and none is 0.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  /// Then it is 0. Clock::is_zero also knows how the roots are related.
  [[nodiscard]] bool empty() const { return terms_.empty(); }
  [[nodiscard]] bool has_roots() const;
  /// Of s. It must not be empty.
  [[nodiscard]] int least_power() const { return terms_.front().powers[0]; }
  [[nodiscard]] int greatest_power() const { return terms_.back().powers[0]; }

  Laurent& operator+=(const Laurent& other);
  friend Laurent operator+(Laurent x, const Laurent& y) { return x += y; }
  friend Laurent operator-(Laurent x);
  friend Laurent operator-(Laurent x, const Laurent& y) { return x += -y; }
  friend Laurent operator*(const Laurent& x, const Laurent& y);

 private:
  std::vector<Term> terms_;
};

/// factor · s^power.
inline Laurent power_of_s(int power, const Rational& factor = 1) { return {Powers{power}, factor}; }

/// A negative exponent needs a single term.
Laurent raised(const Laurent& base, int exponent);

}  // namespace halpern::detail::rates
