#pragma once

#include <stdexcept>

#include "certify/horizon/formula.hpp"
#include "certify/interval.hpp"
#include "halpern/recurrence/recurrence.hpp"

namespace halpern::detail::horizon {

/// The method is beyond what the program can state. The message says why.
struct Unprovable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A scalar of a method: what it is exactly, and an interval that holds it.
struct Quantity {
  Quantity(const Rational& value = 0) : formula(value), enclosure(value) {}
  Quantity(Formula exact, Interval around) : formula(std::move(exact)), enclosure(std::move(around)) {}

  [[nodiscard]] bool is(int value) const { return !beyond && formula.constant() == value; }

  Formula formula;
  Interval enclosure;
  /// Set in place of those: an infinity, as from 1/t at t = 0, or NaN for anything else that cannot be enclosed.
  std::optional<double> beyond{};
};

/// The root of a number that is not negative, if it is rational.
std::optional<Rational> exact_root(const Rational& value, unsigned long degree);

/// Computes with quantities. One operation on the same operands gives the same atom.
class Quantities {
 public:
  /// For an operation on scalars. One that has a single operand ignores `right`.
  Quantity operator()(recurrence::Op op, const Quantity& left, const Quantity& right);

 private:
  Quantity exact(Formula formula, Interval enclosure);
  Quantity opaque(recurrence::Op op, const Quantity& left, const Quantity& right, Interval enclosure);
  Quantity power(const Quantity& base, const Quantity& exponent);
  Quantity extreme(recurrence::Op op, const Quantity& left, const Quantity& right);

  std::map<std::tuple<recurrence::Op, Formula, Formula>, int> atoms_;
  int atom_count_ = 0;
};

}  // namespace halpern::detail::horizon
