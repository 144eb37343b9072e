#pragma once

#include <map>
#include <optional>

#include "halpern/scalars/rational.hpp"

namespace halpern::detail::horizon {

/// A quotient of polynomials in numbered atoms, each of which stands for a real number such as √2. It shows identities
/// such as (1 − β) + β = 1, which no enclosure can.
class Formula {
 public:
  Formula(const Rational& value = 0);
  static Formula atom(int number);

  /// Its value, if that does not depend on the atoms.
  [[nodiscard]] std::optional<Rational> constant() const;
  /// Whether it is better replaced by a new atom.
  [[nodiscard]] bool is_unwieldy() const;

  friend Formula operator+(const Formula& x, const Formula& y);
  friend Formula operator*(const Formula& x, const Formula& y);
  /// The value must not be 0.
  [[nodiscard]] Formula inverse() const;
  /// Any order, for a map.
  friend bool operator<(const Formula& x, const Formula& y);

 private:
  using Monomial = std::map<int, int>;  ///< each atom's exponent, which is not 0 but may be negative
  using Polynomial = std::map<Monomial, Rational>;

  Formula(Polynomial numerator, Polynomial denominator);
  static Polynomial product(const Polynomial& x, const Polynomial& y);

  Polynomial numerator_;
  Polynomial denominator_;  // several terms; or none, for 1
};

}  // namespace halpern::detail::horizon
