#include "certify/own/test_claims.hpp"
#include "certify/rates/rate_of.hpp"
#include "halpern/recurrence/recurrence.hpp"
#include "halpern/solve/assumptions.hpp"
#include "halpern/solve/driver.hpp"

namespace halpern {
namespace {

/// An oracle's constants hold on dom r alone.
std::string why_samples_are_not_covered(const detail::recurrence::Recurrence& file) {
  for (const detail::recurrence::Node& node : file.nodes) {
    if (node.op != detail::recurrence::Op::sample || file.stays_in_domain(node.left)) continue;
    return file.at(node.place, "this sample may lie outside the set, where the oracle's constants need not hold");
  }
  return "";
}

/// A problem with a larger D is one with this D and less noise, magnified. So K grows at most in proportion to D.
Guarantee guarantee_of(const MethodRate& proved, const SolveOptions& asked) {
  const auto above = [](const Rational& value) { return from_rational<double>(value, Rounding::up); };
  const StatedConstants& constants = asked.constants;
  const detail::recurrence::Recurrence& file = detail::file_of(*asked.own_method);
  const bool samples = file.runs(detail::recurrence::Op::sample);
  Guarantee guarantee{.source = "proved for this method file",
                      .rate = from_rational<double>(*proved.rate, Rounding::down),
                      .constant_at_zero = samples && *constants.sigma > 0 ? above(*proved.constant) : 0,
                      .constant_per_distance = above(*proved.constant / *constants.D)};
  guarantee.constant = above(*proved.constant);
  guarantee.assumptions = detail::assumptions_of(!samples                ? Method::anchored
                                                 : file.shares_samples() ? Method::storm
                                                                         : Method::single_call);
  if (asked.rho < 0) guarantee.assumptions.erase(guarantee.assumptions.begin());
  if (asked.mu > 0) guarantee.assumptions.push_back({"mu", "G is mu-strongly monotone"});
  if (asked.rho != 0) guarantee.assumptions.push_back({"rho", "G is rho-comonotone"});
  return guarantee;
}

detail::FileRate proved_file_rate(const SolveOptions& asked, bool unconstrained,
                                  const std::function<void(const std::string& doing)>& progress) {
  const detail::recurrence::Recurrence& file = detail::file_of(*asked.own_method);
  if (!unconstrained && (*asked.constants.B > 0 || *asked.constants.sigma > 0)) {
    if (std::string reason = why_samples_are_not_covered(file); !reason.empty()) return {.reason = std::move(reason)};
  }
  const detail::Stopwatch stopwatch;
  RateQuery query{.constants = asked.constants,
                  .mu = asked.mu,
                  .rho = asked.rho,
                  .unconstrained = unconstrained,
                  .measure = ErrorMeasure::residual,
                  .parameters = asked.parameters,
                  .seconds = asked.limits.seconds,
                  .threads = asked.threads,
                  .progress = progress,
                  .attains = false};
  MethodRate found;
  try {
    found = rate_of(*asked.own_method, query);
  } catch (const InputError& error) {
    return {.reason = error.what()};
  }
  for (const auto& [name, value] : found.parameters) {
    const bool is_free = !asked.parameters.contains(name) && value != 0 && !file.is_in_exponent(name);
    if (is_free && !found.proof && !found.ended_early) query.optimize.push_back(name);
  }
  if (query.seconds) query.seconds = std::max(0.0, *query.seconds - stopwatch.seconds());
  if (!query.optimize.empty()) found = rate_of(*asked.own_method, query);
  if (!found.proof) return {.reason = found.reason};
  return {.guarantee = guarantee_of(found, asked),
          .parameters = found.parameters,
          .is_tuned = !query.optimize.empty(),
          .bounds_gap = asked.rho >= 0 && file.stays_in_domain(file.step.next.front())};
}

}  // namespace

SolveOptions with_proved_rate(SolveOptions options, const std::function<void(const std::string& doing)>& progress) {
  options.schedule.kind = ScheduleKind::certified;
  options.rate_prover = [progress](const SolveOptions& asked, bool unconstrained) {
    return proved_file_rate(asked, unconstrained, progress);
  };
  return options;
}

}  // namespace halpern
