#pragma once

#include "certify/problem/structure.hpp"
#include "claims/watch/tally.hpp"

namespace halpern::detail::claims {

struct SolutionSearch {
  std::optional<Vector<double>> point{};  ///< only if it is near enough to solving the problem
  double distance = 0;                    ///< from z₀
  std::optional<Violation> none_exists{};
  std::string account{};  ///< how it went, for the evidence
};

/// Judges the given point, or else runs `restarted` for a number of steps that the problem's size decides.
SolutionSearch find_solution(const Trial<double>& trial, const Structure& structure,
                             const std::optional<Vector<double>>& given);

}  // namespace halpern::detail::claims
