#pragma once

#include "halpern/methods/stepper.hpp"
#include "halpern/solve/options.hpp"

namespace halpern::detail {

/// Whether a baseline can run on the problem: `goma` needs r = 0.
template <Scalar T>
bool baseline_applies(Method method, const Problem<T>& problem);

template <Scalar T>
std::unique_ptr<Stepper<T>> make_baseline(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule);

/// The given values, and for the others a starting guess with H = √(L² + 2B²). With ScheduleKind::tuned, pilot runs
/// improve the guess.
template <Scalar T>
Schedule<T> baseline_schedule(Method method, const Oracle<T>& oracle, const Constants<T>& constants,
                              const SolveOptions& options);

}  // namespace halpern::detail
