#pragma once

#include "certify/campaign/claim_options.hpp"
#include "certify/verdict.hpp"
#include "claims/watch/trial.hpp"
#include "halpern/solve/options.hpp"

namespace halpern {

/// A problem of the user's own, to run the claims on.
template <Scalar T>
struct Subject {
  std::shared_ptr<const Problem<T>> problem;
  std::shared_ptr<const Oracle<T>> oracle{};  ///< of that problem; the exact one if null
  std::optional<Vector<T>> solution{};        ///< found by `restarted` if absent; it need not be exact
  StepperFactory<T> stepper{};
};

/// Builds the same subject in each arithmetic.
struct SubjectSource {
  std::function<Subject<double>()> in_double;
  /// Needed for ClaimOptions::precision, and to replay a violation. Without it a violation must be 2¹⁶ times the
  /// rounding allowance to count, and a slighter one leaves its claim undecided.
  std::function<Subject<BigFloat>()> in_mpfr{};
};

struct ProblemReport {
  /// The assumptions, then the lemmas. A claim for another kind of problem is left out unless it was asked for by name.
  std::vector<ClaimResult> claims;
  std::vector<std::string> not_applicable;  ///< the names of those left out
};

/// Checks the paper's assumptions against the subject's own constants, or the stated ones, and then runs the claims. A
/// verdict is never `proved`. With more than one thread, the operator is called from several at once.
ProblemReport certify_problem(const SubjectSource& source, const ClaimOptions& options = {},
                              const StatedConstants& stated = {});

}  // namespace halpern
