#pragma once

#include "certify/own/own_campaign.hpp"

namespace halpern::detail::claims {

/// What one problem shows of one claim.
struct Examination {
  Tally tally{};
  /// At most 1, and larger the nearer the sides come to a violation.
  std::optional<double> nearness{};
  double work = 0;  ///< of the runs, which serve all the claims
};

/// Which runs are made again with more bits.
enum class Replay {
  near_ties,   ///< those on which rounding could hide a violation, too
  violations,  ///< only those that seem to have one; far quicker where a claim is an equality
};

/// One for each claim. A violation counts only if two precisions show the same one, so rounding refutes nothing.
std::vector<Examination> examine(const OwnClaims& claims, const Instance& instance, Steps steps, Replay replay);

}  // namespace halpern::detail::claims
