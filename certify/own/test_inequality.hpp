#pragma once

#include <functional>

#include "certify/campaign/certify_paper.hpp"
#include "halpern/problems/problem.hpp"
#include "halpern/solve/options.hpp"

namespace halpern {

/// One step z_t → z_{t+1} of a method, on a random monotone problem whose solution is known.
struct WatchedStep {
  using Quantity = std::function<BigFloat(const Stepper<BigFloat>& after)>;

  const Problem<BigFloat>& problem;
  const Vector<BigFloat>& solution;
  const Constants<BigFloat>& constants;
  const Parameters<BigFloat>& parameters;
  Steps t;
  const Stepper<BigFloat>& before;
  const Stepper<BigFloat>& after;
  /// The exact mean of a quantity over all the samples that the step could have drawn, given the past and any random
  /// numbers of the method's own. Where there are more than 4096 ways to draw them, the step is not tested.
  std::function<BigFloat(const Quantity&)> expectation;
};

/// left ≤ right.
struct StatedInequality {
  BigFloat left;
  BigFloat right;
};

/// It returns nothing for a step that is outside its hypothesis.
using StepClaim = std::function<std::optional<StatedInequality>(const WatchedStep&)>;

/// Tests a claim at every step of a method, on the problems of certify_paper: the plainest first, then random ones (100
/// unless `campaign` says), then those that a climb toward a violation finds. The options give the method, defined on
/// BigFloat, its parameters, the seed, and the steps (30 unless given). One that draws no sample gets no noise.
///
/// Each run is made with 128 bits. A violation counts only if a run with 256 shows the same one, so that rounding
/// refutes nothing. The witness is then shrunk to a simple problem. The evidence counts only the steps and the problems
/// on which the claim was evaluated. A verdict is never `proved`.
ClaimResult test_inequality(const std::string& name, const SolveOptions& method, const StepClaim& claim,
                            const CampaignOptions& campaign = {});

}  // namespace halpern
