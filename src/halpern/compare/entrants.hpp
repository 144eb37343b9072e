#pragma once

#include "halpern/compare/compare.hpp"

namespace halpern::detail {

struct Entrant {
  ComparedMethod outcome;  ///< with its fixed parameters, or with those that its tuning starts from
  const MethodDefinition* definition;
  Constants<double> constants;
  std::map<std::string, Rational> held;  ///< the parameters that the options give
};

/// The methods to compare. They point into the options.
std::vector<Entrant> entrants(const Oracle<double>& oracle, const CompareOptions& options,
                              std::vector<LeftOutMethod>& left_out);

/// The most steps that a budget of oracle calls can pay for.
inline Steps steps_within(const MethodInfo& info, Steps calls) { return calls / std::max(1, info.calls_per_step); }

}  // namespace halpern::detail
