#pragma once

#include <map>

#include "certify/horizon/quantity.hpp"
#include "certify/horizon/stage.hpp"
#include "certify/rates/statement/clock.hpp"

namespace halpern::detail::rates {

using horizon::Setting, horizon::Unprovable;

/// A method on a class of problems, with each of its scalars as a function of t.
struct TimedMethod {
  /// `parameters` has every one of the file's. The file must outlive this. Throws Unprovable if a scalar is no Laurent.
  TimedMethod(const recurrence::Recurrence& of, std::map<std::string, Rational> values, Setting problems);

  const recurrence::Recurrence* file;
  std::map<std::string, Rational> parameters;
  Setting setting;
  Clock clock;
  /// By node, for those of `start` and `step`. A divisor, the base of a root and a prox step are single terms, and the
  /// last two have a positive factor. So they are what they must be wherever the clock's bases are positive.
  std::vector<Laurent> scalars;
};

/// Of a scalar that does not vary, if it is rational and needs no other parameters than these.
std::optional<Rational> exact_value(const recurrence::Recurrence& file, int node,
                                    const std::map<std::string, Rational>& parameters, const Setting& setting);

}  // namespace halpern::detail::rates
