#pragma once

#include <functional>
#include <map>

#include "certify/horizon/quantity.hpp"
#include "certify/horizon/stage.hpp"

namespace halpern::detail::horizon {

/// What is to be bounded.
struct Question {
  const recurrence::Recurrence* file;
  std::map<std::string, Rational> given;  ///< parameters
  Setting setting;
  Steps steps;
  bool tangent;  ///< or else the norm of the gradient mapping
};

/// Which of the true inequalities the stages hold. Any choice gives a valid bound.
struct Layout {
  Steps steps_per_stage;
  bool shadow = false;  ///< the same run without noise goes beside it
  bool cycles = false;
  bool memory = false;  ///< a stage also passes on the previous z, and the points of its last step's proxes
  double slack = 0;     ///< from 0 to 1: the share by which the class is widened, so that it has an interior
};

/// The class that the stages assume, which holds the question's.
Setting assumed_in(const Layout& layout, Setting setting);

/// Enough for the cancellation in a long chain, whose vectors are nearly dependent.
inline constexpr long enclosure_bits = 192;

/// Gives the stages in order, the same each time, at the working precision. Throws Unprovable.
void unroll(const Question& question, const Layout& layout, const std::function<void(const Stage&)>& take);

}  // namespace halpern::detail::horizon
