#include "certify/own/test_claims.hpp"
#include "certify/rates/rate_of.hpp"
#include "halpern/recurrence/recurrence.hpp"
#include "halpern/solve/driver.hpp"

namespace halpern {

SolveOptions with_proved_rate(SolveOptions options, const std::function<void(const std::string& doing)>& progress) {
  options.schedule.kind = ScheduleKind::certified;
  options.rate_prover = [progress](const SolveOptions& asked, bool unconstrained) -> detail::FileRate {
    const detail::Stopwatch stopwatch;
    RateQuery query{asked.constants,        asked.mu,         asked.rho, unconstrained,
                    ErrorMeasure::residual, asked.parameters, {},        asked.limits.seconds,
                    asked.threads,          progress};
    query.attains = false;
    MethodRate found;
    try {
      found = rate_of(*asked.own_method, query);
    } catch (const InputError& error) {
      return {.reason = error.what()};
    }
    for (const auto& [name, value] : found.parameters) {
      if (!found.proof && !found.ended_early && !asked.parameters.contains(name) && value != 0 &&
          !detail::file_of(*asked.own_method).is_in_exponent(name)) {
        query.optimize.push_back(name);
      }
    }
    if (query.seconds) query.seconds = std::max(0.0, *query.seconds - stopwatch.seconds());
    if (!query.optimize.empty()) found = rate_of(*asked.own_method, query);
    if (!found.proof) return {.reason = found.reason};
    return {*found.rate, *found.constant, found.parameters, !query.optimize.empty()};
  };
  return options;
}

}  // namespace halpern
