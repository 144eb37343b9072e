#pragma once

#include "halpern/solve/tuned_schedule.hpp"

#include <algorithm>
#include <array>

#include "halpern/measures/measures.hpp"
#include "halpern/solve/choose_parameters.hpp"
#include "halpern/solve/driver.hpp"
#include "halpern/solve/make_run.hpp"
#include "halpern/solve/outside_domain.hpp"
#include "halpern/solve/pattern_search.hpp"

namespace halpern::detail {

inline constexpr int most_pilots = 32;
inline constexpr int looks_per_pilot = 8;

/// The powers of 2 by which a move multiplies each parameter.
struct TuningMove {
  int a, c, H;
};
inline constexpr std::array<TuningMove, 8> tuning_moves{
    {{-1, 0, 0}, {0, 0, -1}, {1, 0, -1}, {-1, 0, 1}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {1, 0, 0}}};

inline std::optional<ExactSchedule> after_move(ExactSchedule schedule, const TuningMove& move, Method method,
                                               const ScheduleOptions& given) {
  const bool c_is_fixed = given.c || !uses_c(method);
  if ((move.a != 0 && given.a) || (move.H != 0 && given.H) || (move.c != 0 && c_is_fixed)) return std::nullopt;
  schedule.a *= Rational(ldexp(1.0, move.a));
  schedule.c *= Rational(ldexp(1.0, move.c));
  schedule.H *= Rational(ldexp(1.0, move.H));
  // A short run favours a weak anchor or a long memory that would cost a long run its rate.
  const Rational least = Rational(5, 4) - schedule.power;
  if ((move.a < 0 && schedule.a < least) || (move.c < 0 && schedule.c < least)) return std::nullopt;
  if (!c_is_fixed && schedule.c > schedule.a + 1) return std::nullopt;
  return schedule;
}

inline Steps pilot_steps(const SolveOptions& options) {
  return std::clamp<Steps>(step_limit(options.limits) / 64, 64, 15'625);
}

/// The run's own samples must not help choose its schedule, or a guarantee would not apply to it.
inline RandomKey pilot_key(const SolveOptions& options) {
  constexpr std::uint32_t last_replica = std::numeric_limits<std::uint32_t>::max();
  return {options.seed, options.replica == last_replica ? last_replica - 1 : last_replica};
}

inline bool has_time_to_tune(const SolveOptions& options, const Stopwatch& stopwatch) {
  return !options.limits.seconds || stopwatch.seconds() < *options.limits.seconds / 4;
}

/// The error, summed over several looks at the second half of a pilot. If the calls of a step vary, a pilot also ends
/// at a number of calls, or tuning would buy ever larger batches.
template <Scalar T>
T pilot_error(Run<T>& run, const Problem<T>& problem, Steps steps, bool calls_vary = false) {
  constexpr Steps most_calls = 100'000;
  const auto advance = [&](Steps count) {
    if (!calls_vary) return advance_unless_interrupted(run, count);
    for (; count > 0 && run.oracle_calls() < most_calls; --count) advance_unless_interrupted(run, 1);
  };
  advance(steps / 2);
  T sum = 0;
  for (int look = 0; look < looks_per_pilot; ++look) {
    advance(steps / 2 / looks_per_pilot);
    const Vector<T> z = run.point();
    if (!std::all_of(z.begin(), z.end(), [](const T& entry) { return isfinite(entry); })) return infinity<T>();
    const std::optional<T> error = problem.relative_error(in_domain(problem, z));
    sum += error ? *error : residual(problem, z);
  }
  return isnan(sum) ? infinity<T>() : sum;
}

template <Scalar T>
ExactSchedule tuned_schedule(Method method, const Oracle<T>& oracle, ExactSchedule start, const SolveOptions& options) {
  const Stopwatch stopwatch;
  const Steps steps = pilot_steps(options);
  const RandomKey key = pilot_key(options);
  int pilots = 0;
  const auto error_of = [&](const ExactSchedule& schedule) -> T {
    ++pilots;
    const T H = from_rational<T>(schedule.H);
    if (H == 0 || isinf(H)) return infinity<T>();
    return pilot_error(*make_run(method, oracle, at_precision<T>(schedule), key, options.kernel), oracle.problem(),
                       steps);
  };
  const auto has_budget = [&] { return pilots < most_pilots && has_time_to_tune(options, stopwatch); };

  if (!has_budget()) return start;
  ExactSchedule best = std::move(start);
  T best_error = error_of(best);
  for (bool improved = true; improved;) {
    improved = false;
    for (const TuningMove& move : tuning_moves) {
      while (has_budget()) {
        const std::optional<ExactSchedule> candidate = after_move(best, move, method, options.schedule);
        if (!candidate) break;
        T error = error_of(*candidate);
        if (!(error < best_error * 0.97)) break;
        best = *candidate;
        best_error = std::move(error);
        improved = true;
      }
    }
  }
  return best;
}

template <Scalar T>
Parameters<T> tuned_parameters(const MethodDefinition& method, MethodSetup<T> setup, const SolveOptions& options) {
  const Stopwatch stopwatch;
  const Parameters<T> exact = setup.parameters;
  Parameters<double> start;
  for (const auto& [name, value] : exact) start[name] = to_double(value);
  // A parameter that has not moved keeps all its digits.
  const auto widened = [&](const Parameters<double>& candidate) {
    Parameters<T> parameters = exact;
    for (const auto& [name, value] : candidate) {
      if (value != start[name]) parameters[name] = T(value);
    }
    return parameters;
  };
  setup.horizon = pilot_steps(options);
  const auto error_of = [&](const Parameters<double>& candidate) {
    if (!has_time_to_tune(options, stopwatch)) return std::numeric_limits<double>::max();
    setup.parameters = widened(candidate);
    try {
      const auto run = make_run(method, setup, pilot_key(options), options.kernel);
      return to_double(pilot_error(*run, setup.oracle.problem(), setup.horizon, method.info().calls_per_step == 0));
    } catch (const UndefinedStep&) {
      return infinity<double>();
    }
  };
  return widened(pattern_search(method.info(), start, most_pilots, error_of, given_parameters(options)));
}

#define HALPERN_INSTANTIATE_TUNING(T)                                                                            \
  HALPERN_INSTANCE Parameters<T> tuned_parameters(const MethodDefinition&, MethodSetup<T>, const SolveOptions&); \
  HALPERN_INSTANCE ExactSchedule tuned_schedule(Method, const Oracle<T>&, ExactSchedule, const SolveOptions&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_TUNING)

}  // namespace halpern::detail
