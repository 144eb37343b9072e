#pragma once

#include "claims/watch/trial.hpp"

namespace halpern::detail::claims {

/// What a problem's type tells about it. Work is sized by counting operations and never by the clock, so that a
/// report is the same on every machine.
struct Structure {
  bool affine = false;  ///< and so defined outside dom r too
  bool saddle = false;  ///< affine, with G = (∇ₓf, −∇ᵧf)
  bool can_list_outcomes = true;
  double operator_cost = 0;  ///< operations in one value of G
  double sample_cost = 0;    ///< in one step along a sample
};

Structure structure_of(const Oracle<double>& oracle);

/// How many times something of this cost fits into the budget, within limits.
Index affordable(double budget, double cost, Index fewest, Index most);

/// Each comes to a few seconds, whatever the problem's size.
Effort effort_for_assumptions(const Structure& structure, bool in_mpfr);
Effort effort_for_lemmas(const Structure& structure, bool in_mpfr, std::optional<Steps> steps);

}  // namespace halpern::detail::claims
