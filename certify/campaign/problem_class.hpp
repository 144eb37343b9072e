#pragma once

#include <optional>

#include "halpern/scalars/rational.hpp"

namespace halpern {

/// Which problems a claim is about. By default they are monotone, of any scale, and with any r.
struct ProblemClass {
  /// Every problem's Lipschitz constant. It is 1 if mu or rho is given, since those have units too.
  std::optional<Rational> L{};
  Rational mu = 0;             ///< ⟨G(x) − G(y), x − y⟩ ≥ mu ‖x − y‖², if it is positive
  Rational rho = 0;            ///< ⟨G(x) − G(y), x − y⟩ ≥ rho ‖G(x) − G(y)‖²; a negative one replaces monotonicity
  bool unconstrained = false;  ///< r = 0
};

namespace detail {

/// The L that all problems of the class share, if they do.
std::optional<Rational> common_L(const ProblemClass& problems);

/// Throws InputError if the class is empty, or a constant is beyond 10^±30.
void validate(const ProblemClass& problems);
void require_moderate(const char* name, const Rational& value, bool may_be_zero);

}  // namespace detail
}  // namespace halpern
