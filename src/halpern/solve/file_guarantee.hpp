#pragma once

#include "halpern/recurrence/recurrence.hpp"
#include "halpern/solve/assumptions.hpp"
#include "halpern/solve/choose_parameters.hpp"

/// The certified schedule of a method file: a rate that is proved for the problem's own constants.
namespace halpern::detail {

template <Scalar T>
bool is_unconstrained(const Regularizer<T>& r) {
  const std::optional<Bounds<T>> box = r.bounds();
  const auto is_infinite = [](const T& side) { return !isfinite(side); };
  return r.is_indicator() && box && std::ranges::all_of(view(box->lower), is_infinite) &&
         std::ranges::all_of(view(box->upper), is_infinite);
}

/// Rounded up to a few bits, which keeps the proof's numbers short.
template <Scalar T>
Rational short_bound(const T& constant) {
  const Rational exact = to_rational(constant);
  const Precision precision(smallest_precision);
  return to_rational(BigFloat(exact, MPFR_RNDU));
}

/// Why the constants of an oracle, which hold on dom r, do not cover the method; or nothing.
std::string why_samples_are_not_covered(const recurrence::Recurrence& file);

/// `constants` has them all, with a D that only steers the search unless `knows_distance`.
Guarantee guarantee_of(const FileRate& proved, const SolveOptions& asked, bool knows_distance);

/// Gives the plan its guarantee or the reason for none, and the constants that the proof has. Returns the options with
/// the proof's parameters.
template <Scalar T>
SolveOptions prove_file_rate(const Problem<T>& problem, SolveOptions options, Result<T>& planned) {
  const MethodInfo& info = options.own_method->info();
  if (!options.rate_prover)
    throw InputError(info.name + " has a 'certified' schedule only through with_proved_rate, in halpern/certify.hpp");
  options.schedule.kind.reset();
  auto& [L, B, sigma, Lambda] = planned.constants;
  const bool unconstrained = is_unconstrained(problem.regularizer());
  std::string& reason = planned.why_no_guarantee;
  if (!unconstrained && (B > 0 || sigma > 0)) reason = why_samples_are_not_covered(*info.file);
  if (problem.nearly_monotone())
    reason = "the problem is monotone only up to the digits that its matrix was written with";
  if (!problem.has_operator()) reason = "the problem is known only by samples, and has no constants";
  if (!reason.empty()) return options;

  SolveOptions asked = options;
  asked.parameters = given_parameters(options);
  StatedConstants& constants = asked.constants = {short_bound(L), short_bound(B), short_bound(sigma)};
  constants.Lambda = Lambda ? short_bound(*Lambda) : constants.L;
  // Without a D, one at which the noise and the distance weigh about the same.
  constants.D = short_bound(planned.distance > T(0) ? *planned.distance : sigma > 0 ? T(sigma / std::max(L, B)) : T(1));
  const FileRate proved = options.rate_prover(asked, unconstrained);
  reason = proved.reason;
  if (!reason.empty()) return options;

  for (const auto& [own, value] : {std::pair{&L, &constants.L}, {&B, &constants.B}, {&sigma, &constants.sigma}})
    *own = from_rational<T>(**value);
  if (Lambda) Lambda = from_rational<T>(*constants.Lambda);
  planned.guarantee = guarantee_of(proved, asked, planned.distance.has_value());
  if (proved.is_tuned)
    planned.notes.push_back(info.name + " has no proof with its defaults, so its parameters were tuned for one");
  options.schedule = {};
  options.parameters = proved.parameters;
  return options;
}

}  // namespace halpern::detail
