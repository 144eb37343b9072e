#pragma once

#include "halpern/methods/schedule.hpp"
#include "halpern/problems/problem.hpp"

namespace halpern {

/// Section 2.1's bounds, repaired. With Algorithm 1's own H they have no universal constant, so the players use
/// H² = (L + (U + σ)/Δ)² + 2B², where Δ bounds the diameter of the joint strategy set and U bounds ‖G‖ on it.
struct LearningGuarantee {
  Schedule<double> schedule;
  double diameter = 0;

  /// E gap(z_t) ≤ 27 H Δ² / (t + 1)^(1/4).
  [[nodiscard]] double gap_bound(Steps t) const;
  /// E Σ_{t<T} ⟨G(z_t), z_t − u⟩ ≤ 36 H Δ² T^(3/4), for every fixed u.
  [[nodiscard]] double regret_bound(Steps rounds) const;
};

/// Throws InputError unless r is the indicator of a compact set.
LearningGuarantee learning_guarantee(const Oracle<double>& oracle);

struct PlayOptions {
  Steps rounds = 100'000;
  Index replicas = 10;
  std::uint64_t seed = 0;
  int threads = 1;
};

/// Means over the replicas, after so many rounds.
struct PlayRecord {
  Steps rounds = 0;
  double gap = 0;
  double regret = 0;  ///< against the fixed u that makes the mean largest
};

/// Lets a Learner play each of the problem's strategy sets, on its part of the oracle's estimate. Returns a record at
/// about 20 rounds a decade.
std::vector<PlayRecord> play(const Oracle<double>& oracle, const Schedule<double>& schedule,
                             const PlayOptions& options = {});

}  // namespace halpern
