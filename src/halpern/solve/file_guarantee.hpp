#pragma once

#include "halpern/solve/choose_parameters.hpp"
#include "halpern/solve/result.hpp"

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

/// Gives the plan its guarantee, without the factors of the gap, and the constants that the proof has. Or else the
/// reason for none.
template <Scalar T>
FileRate prove_file_rate(const Problem<T>& problem, SolveOptions asked, Result<T>& planned) {
  const std::string& name = asked.own_method->info().name;
  if (!asked.rate_prover)
    throw InputError(name + " has a 'certified' schedule only through with_proved_rate, in halpern/certify.hpp");
  if (!problem.has_operator() || problem.nearly_monotone()) {
    planned.why_no_guarantee = problem.has_operator()
                                   ? "the problem is monotone only up to the digits that its matrix was written with"
                                   : "the problem is known only by samples, and has no constants";
    return {};
  }

  auto& [L, B, sigma, Lambda] = planned.constants;
  asked.parameters = given_parameters(asked);
  StatedConstants& constants = asked.constants = {short_bound(L), short_bound(B), short_bound(sigma)};
  constants.Lambda = Lambda ? short_bound(*Lambda) : constants.L;
  // Without a D, one at which the noise and the distance weigh about the same.
  constants.D = short_bound(planned.distance > T(0) ? *planned.distance : sigma > 0 ? T(sigma / std::max(L, B)) : T(1));
  FileRate proved = asked.rate_prover(asked, is_unconstrained(problem.regularizer()));
  planned.why_no_guarantee = proved.reason;
  planned.guarantee = proved.guarantee;
  if (!proved.guarantee) return proved;

  if (!planned.distance) planned.guarantee->constant.reset();
  for (const auto& [own, value] : {std::pair{&L, &constants.L}, {&B, &constants.B}, {&sigma, &constants.sigma}})
    *own = from_rational<T>(**value);
  if (Lambda) Lambda = from_rational<T>(*constants.Lambda);
  if (proved.is_tuned)
    planned.notes.push_back(name + " has no proof with its defaults, so its parameters were tuned for one");
  return proved;
}

}  // namespace halpern::detail
