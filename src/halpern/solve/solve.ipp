#pragma once

#include "halpern/solve/solve.hpp"

#include "halpern/parallel/grace_period.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/solve/built_in.hpp"
#include "halpern/solve/checkpoint/checkpointer.hpp"
#include "halpern/solve/driver.hpp"
#include "halpern/solve/make_run.hpp"
#include "halpern/solve/plan.hpp"
#include "halpern/solve/start.hpp"
#include "halpern/solve/widened_run.hpp"

namespace halpern {
namespace detail {

template <Scalar T>
std::unique_ptr<Run<T>> begin_run(const Oracle<T>& oracle, const SolveOptions& options, const Result<T>& planned,
                                  const Stopwatch& stopwatch) {
  if (planned.method != Method::restarted) return make_run(oracle, options, planned);
  const auto out_of_time = [&] { return options.limits.seconds && stopwatch.seconds() >= *options.limits.seconds; };
  return restarted_run<T>(oracle.problem(), {from_rational<T>(restarted_tolerance(options.limits), Rounding::down),
                                             planned.constants.L, options.kernel, out_of_time});
}

template <Scalar T>
Result<T> solve_with(const Oracle<T>& oracle, const SolveOptions& options, const Observer<T>& observer,
                     const Stopwatch& stopwatch) {
  const Team team(options.threads);
  const GracePeriod grace;
  const auto checkpointer = options.checkpoint ? std::make_unique<Checkpointer<T>>(oracle, options, observer) : nullptr;
  Result<T> result = checkpointer ? checkpointer->plan() : plan(oracle, options);
  SolveOptions driven = options;
  if (result.method == Method::restarted) driven.limits.tolerance = restarted_tolerance(options.limits);
  const std::unique_ptr<Run<T>> run = begin_run(oracle, options, result, stopwatch);
  if (checkpointer) checkpointer->resume(*run);
  drive(*run, oracle, driven, observer, stopwatch, result, checkpointer.get());
  return result;
}

}  // namespace detail

template <Scalar T>
Result<T> solve(const Problem<T>& problem, const SolveOptions& options,
                const std::type_identity_t<Observer<T>>& observer) {
  if (options.start) {
    SolveOptions rest = options;
    return solve(*detail::with_start(problem, *std::exchange(rest.start, std::nullopt)), rest, observer);
  }
  const detail::Stopwatch stopwatch;
  return detail::solve_with(*make_oracle(problem, options), detail::with_default_steps<T>(options), observer,
                            stopwatch);
}

template <Scalar T>
Result<T> solve(const Oracle<T>& oracle, const SolveOptions& options,
                const std::type_identity_t<Observer<T>>& observer) {
  if (options.oracle || options.noise != 0) {
    throw InputError("solve was given an oracle, so its options must not name one or add noise; see with_noise");
  }
  const auto run = [&](const Oracle<T>& used, const SolveOptions& rest) {
    return detail::solve_with(used, detail::with_default_steps<T>(rest), observer, {});
  };
  return options.start ? detail::from_start(oracle, options, run) : run(oracle, options);
}

#define HALPERN_INSTANTIATE_SOLVE(T)                                                                                  \
  HALPERN_INSTANCE std::unique_ptr<Run<T>> detail::begin_run(const Oracle<T>&, const SolveOptions&, const Result<T>&, \
                                                             const detail::Stopwatch&);                               \
  HALPERN_INSTANCE Result<T> solve<T>(const Problem<T>&, const SolveOptions&, const Observer<T>&);                    \
  HALPERN_INSTANCE Result<T> solve<T>(const Oracle<T>&, const SolveOptions&, const Observer<T>&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_SOLVE)

}  // namespace halpern
