#include "certify/campaign/findings.hpp"

#include <fmt/core.h>

#include "claims/hypotheses.hpp"
#include "claims/watch/confidence.hpp"

namespace halpern::detail::claims {
namespace {

std::string checks_made(const Tally& tally, double risk) {
  std::string text = tally.problems > 1 ? fmt::format("{} problems", tally.problems) : "";
  const auto mention = [&](Basis basis, const std::string& how) {
    if (tally.count(basis) > 0) append_clause(text, fmt::format("{} {}", tally.count(basis), how));
  };
  mention(Basis::direct, tally.count(Basis::direct) == 1 ? "direct check" : "direct checks");
  mention(Basis::all_samples, "exact over all samples");
  mention(Basis::sample_tree, tally.deepest_tree > 0
                                  ? fmt::format("exact over the sample tree, to t = {}", tally.deepest_tree)
                                  : "exact, without noise");
  mention(Basis::monte_carlo, fmt::format("Monte Carlo, confidence 1 - {}", to_string(risk, 1, Rounding::up)));
  return text;
}

std::string doubt_about(const Finding& finding) {
  const Tally& tally = finding.tally;
  std::string doubt = finding.doubt;
  if (tally.total() == 0 && doubt.empty()) {
    doubt = tally.untested > 0 ? "never evaluated: the schedule has no certificate on any problem"
                               : "never evaluated: no problem or step was of its kind";
  }
  if (tally.not_finite > 0) append_clause(doubt, fmt::format("{} checks met NaN or overflow", tally.not_finite));
  if (tally.outside_hypothesis > 0) {
    append_clause(
        doubt, fmt::format("the schedule is outside its hypothesis, {}", describe(entry_of(finding.claim).hypothesis)));
  }
  return doubt;
}

ClaimResult result_of(const Finding& finding, const Agenda& agenda, double risk) {
  const Entry& entry = entry_of(finding.claim);
  const Tally& tally = finding.tally;
  const bool has_schedule = entry.claim >= Claim::fact_contraction;
  const double tighten = is_assumption(entry.claim) ? 1 : from_rational<double>(agenda.request.tighten);

  ClaimResult result = result_from(tally, doubt_about(finding), tighten);
  result.name = entry.name;
  result.source = entry.source;
  if (!has_schedule) result.ratio_by_step.clear();
  append_clause(result.evidence, checks_made(tally, risk));
  if (tally.total() > 0 && tally.untested > 0) {
    append_clause(result.evidence, fmt::format("{} runs left out, whose schedule has no certificate", tally.untested));
  }
  if (has_schedule && agenda.schedules.any_given() && tally.total() > 0 && tally.of_given_schedule == 0) {
    append_clause(result.evidence, "with its own schedule, not the given one");
  }
  append_clause(result.evidence, finding.note);
  return result;
}

}  // namespace

void append_clause(std::string& text, const std::string& clause) {
  if (!clause.empty()) text += (text.empty() ? "" : "; ") + clause;
}

ClaimResult result_from(const Tally& tally, const std::string& doubt, double tighten) {
  ClaimResult result;
  result.evidence = doubt;
  result.verdict = doubt.empty() ? Verdict::holds : Verdict::undecided;
  if (tally.tightest) result.tightest = *tally.tightest / tighten;
  for (const auto& [t, ratio] : tally.ratio_by_step) result.ratio_by_step.emplace_back(t, ratio / tighten);
  if (const std::optional<Violation>& violation = tally.violation) {
    result.verdict = Verdict::refuted;
    result.witness = Witness{violation->t, violation->left, violation->right, violation->details};
  }
  return result;
}

std::vector<ClaimResult> results_of(const std::vector<Finding>& findings, const Agenda& agenda) {
  double risk = 0;  // that any Monte Carlo check of the whole report refutes a true claim
  for (const Finding& finding : findings) {
    risk += risk_per_check * static_cast<double>(finding.tally.count(Basis::monte_carlo));
  }
  std::vector<ClaimResult> results;
  results.reserve(findings.size());
  for (const Finding& finding : findings) results.push_back(result_of(finding, agenda, risk));
  return results;
}

}  // namespace halpern::detail::claims
