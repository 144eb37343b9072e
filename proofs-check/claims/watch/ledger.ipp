#pragma once

#include "claims/watch/ledger.hpp"

#include "claims/hypotheses.hpp"
#include "halpern/parallel/interruption.hpp"

namespace halpern::detail::claims {

template <Scalar T>
Ledger<T>::Ledger(const Request& request, const ClaimSet& covered, std::function<Details()> context, Tallies& tallies)
    : wanted_(request.stop_at_violation ? request.claims & ~violated(tallies) : request.claims),
      covered_(covered),
      tighten_(Approx<T>::rounded(from_rational<T>(request.tighten), 1)),
      stop_at_violation_(request.stop_at_violation),
      context_(std::move(context)),
      tallies_(&tallies) {}

template <Scalar T>
void Ledger<T>::check(Steps t, const Statement<T>& statement, Basis basis, const std::function<Details()>& details) {
  throw_if_interrupted();
  if (!wants(statement.claim)) return;
  const std::size_t index = index_of(statement.claim);
  Tally& tally = (*tallies_)[index];
  tally.problems = 1;
  if (basis == Basis::sample_tree && branching_) tally.deepest_tree = std::max(tally.deepest_tree, t);

  for (std::size_t part = 0; part < statement.parts.size(); ++part) {
    const auto& [left, right] = statement.parts[part];
    ++tally.checks[static_cast<std::size_t>(basis)];
    if (!covered_[index]) ++tally.outside_hypothesis;
    if (given_schedule_) ++tally.of_given_schedule;
    const T least = left.low();
    const T most = right.high();
    if (!isfinite(least) || !isfinite(most)) {
      ++tally.not_finite;
      continue;
    }
    if (most > 0) tally.note_ratio(t, std::max(0.0, to_double(least / most)));

    const Approx<T> allowed = is_assumption(statement.claim) ? right : tighten_ * right;
    if (tally.violation || !(least > allowed.high())) continue;
    tally.violation = violation_of(t, statement, part, allowed.value, basis);
    if (details) tally.violation->details.merge(details());
    if (stop_at_violation_) wanted_.reset(index);
  }
}

template <Scalar T>
Violation Ledger<T>::violation_of(Steps t, const Statement<T>& statement, std::size_t part, const T& right,
                                  Basis basis) const {
  Violation violation = violation_at(t, statement.parts[part].left.value, right);
  violation.details = context_();
  if (statement.parts.size() > 1) {
    violation.details["part"] = std::to_string(part + 1) + " of " + std::to_string(statement.parts.size());
  }
  if (basis == Basis::monte_carlo) violation.details["sampled"] = "the left side is a Monte Carlo confidence bound";
  if (!covered_[index_of(statement.claim)]) {
    violation.details["unmet_hypothesis"] = describe(entry_of(statement.claim).hypothesis);
  }
  return violation;
}

HALPERN_INSTANCE class Ledger<double>;
HALPERN_INSTANCE class Ledger<BigFloat>;

}  // namespace halpern::detail::claims
