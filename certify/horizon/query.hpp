#pragma once

#include "certify/horizon/bound_at.hpp"
#include "certify/horizon/unroll.hpp"

/// What comes before and after the search for a bound, at one horizon or for every t.
namespace halpern::detail::horizon {

/// With the defaults filled in. Throws InputError for constants that no problem has.
Setting setting_of(const HorizonQuery& query);

/// Gives the errors that a run would, and the parameters' values.
Parameters<double> checked_parameters(const Question& question);

/// The worst that is found among linear problems in the plane.
std::optional<AttainedError> attained_error(Question question);

/// Beyond the rounding of the run. That would take a fault in the program itself, which no check of multipliers sees.
bool contradicts(const AttainedError& attained, const Rational& bound, const Setting& setting);

}  // namespace halpern::detail::horizon
