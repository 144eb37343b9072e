#pragma once

#include "claims/watch/runs.hpp"

#include "claims/hypotheses.hpp"
#include "claims/watch/watchers.hpp"
#include "halpern/certificates/certificate.hpp"
#include "halpern/solve/paper_schedule.hpp"

namespace halpern::detail::claims {

inline bool is_other(Run run) { return run >= Run::other_reference; }

inline Method method_of(Run run) {
  if (run == Run::moving) return Method::adaptive;
  if (run == Run::storm || run == Run::other_storm) return Method::storm;
  return run == Run::reference || run == Run::other_reference ? Method::anchored : Method::single_call;
}

inline bool takes_given_values(Run run, const Schedules& schedules) {
  if (!schedules.any_given() || run == Run::points || run == Run::moving) return false;
  if (run == Run::regret && !schedules.given_for_regret) return false;
  return (method_of(run) == Method::storm) == (schedules.given_for == Method::storm);
}

/// One that can always be certified.
template <Scalar T>
Schedule<T> moving_schedule_of(const Constants<T>& constants, const Schedules& schedules) {
  const T H = std::max(constants.L, constants.Lambda.value()) * std::max(schedules.other_H, 1.0);
  return {T(3 + schedules.other_a), T(1 + schedules.other_c_share / 2), H, T(0.5)};
}

template <Scalar T>
Schedule<T> schedule_of(Run run, const Trial<T>& trial, const Schedules& schedules) {
  if (run == Run::moving) return moving_schedule_of(trial.constants, schedules);
  const bool storm = method_of(run) == Method::storm;
  Constants<T> constants = trial.constants;
  // The repair of Section 2.1.
  if (run == Run::regret) constants.L += (trial.largest_force() + constants.sigma) / *trial.diameter();
  Schedule<T> schedule = paper_schedule(method_of(run), constants);
  if (!storm) schedule.c = 1;

  if (is_other(run)) {
    schedule.a = schedules.other_a;
    schedule.power = schedules.other_power;
    if (storm) {
      schedule.c = std::min<T>(0.5 + schedules.other_c_share * (schedule.a + 0.5), schedule.a + 1);
      schedule.H = std::max({constants.L, *constants.Lambda, constants.B});
    }
    schedule.H *= schedules.other_H;
  } else {
    if (!storm && run != Run::regret) schedule.a = schedules.a;
    schedule.H *= schedules.H_margin;
  }

  if (takes_given_values(run, schedules)) {
    const ScheduleOptions& given = schedules.given;
    if (given.a) schedule.a = from_rational<T>(*given.a);
    if (given.c) schedule.c = from_rational<T>(*given.c);
    if (given.H) schedule.H = from_rational<T>(*given.H);
    if (given.power) schedule.power = from_rational<T>(*given.power);
  }
  schedule.validate();
  return schedule;
}

template <Scalar T>
Details context_of(Run run, const Setting<T>& s) {
  const auto named = [](const char* name, const T& value) { return name + to_string(value, 9); };
  Details context{{"constants", constants_text(s) + named(", D = ", s.D.value)}};
  if (run == Run::points) return context;
  const auto& [a, c, H, power] = s.schedule;
  context["method"] = name_of(method_of(run));
  context["schedule"] = named("a = ", a) + (has_estimator(method_of(run)) ? named(", c = ", c) : "") +
                        named(", H = ", H) + named(", power = ", power);
  return context;
}

template <Scalar T>
void check_run(Run run, const Trial<T>& trial, const Schedules& schedules, Request request, Tallies& tallies) {
  request.claims &= trial.applicable();
  if (!trial.solution) request.claims &= ~needing(needs_solution);
  const Method method = method_of(run);
  if (run == Run::regret) request.claims &= set_of({Claim::regret});
  if (run == Run::moving) request.claims &= set_of({Claim::moving_anchor_rate});
  if (!has_estimator(method)) request.claims &= ~needing(needs_Lambda);
  // Finding a certificate takes as long as a run, and those of the paper's schedules are far from tight. A given
  // schedule's rate is its own method's: another run's must not stand in for it.
  const bool given = takes_given_values(run, schedules);
  const bool has_rate = schedules.any_given() ? given && method == schedules.given_for : is_other(run);
  if (!has_rate) request.claims &= ~set_of({Claim::sharp_schedule_rate});
  if (request.claims.none() || (method == Method::storm && !trial.constants.Lambda)) return;
  if (is_other(run) && given) return;

  const Setting<T> s = trial.setting(schedule_of(run, trial, schedules));
  const T regret_H =
      trial.diameter() ? std::max(trial.largest_force(), trial.constants.sigma) / *trial.diameter() : infinity<T>();
  const ClaimSet covered = covered_claims(s, regret_H);
  if (is_other(run)) request.claims &= covered;
  Ledger<T> ledger(request, covered, [&] { return context_of(run, s); }, tallies);
  if (given) ledger.note_given_schedule();

  if (run == Run::points) {
    watch_operator(trial, s, ledger);
  } else if (run == Run::regret) {
    watch_regret(trial, s, ledger);
  } else if (run == Run::moving) {
    watch_moving_anchor(trial, s, ledger);
  } else if (method == Method::single_call) {
    watch_single_call(trial, s, ledger);
  } else {
    watch_facts(method, trial, s, ledger);
    method == Method::storm ? watch_storm(trial, s, ledger) : watch_reference(trial, s, ledger);
  }
}

template <Scalar T>
Tallies check_all_runs(const Trial<T>& trial, const Schedules& schedules, const Request& request) {
  Tallies tallies;
  for (Index run = 0; run < run_count; ++run) check_run(static_cast<Run>(run), trial, schedules, request, tallies);
  return tallies;
}

#define HALPERN_INSTANTIATE_RUNS(T)                                                           \
  HALPERN_INSTANCE void check_run(Run, const Trial<T>&, const Schedules&, Request, Tallies&); \
  HALPERN_INSTANCE Tallies check_all_runs(const Trial<T>&, const Schedules&, const Request&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_RUNS)

}  // namespace halpern::detail::claims
