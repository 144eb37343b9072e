#pragma once

#include "halpern/problems/problem.hpp"
#include "halpern/solve/result.hpp"

namespace halpern {

/// The built-in oracle that the options ask for, with their noise added.
template <Scalar T>
std::unique_ptr<Oracle<T>> make_oracle(const Problem<T>& problem, const SolveOptions& options);

/// What `solve` would do, without taking a step: the method, the constants, the schedule and its guarantee. The point,
/// the status and the measures are not set.
template <Scalar T>
Result<T> plan(const Oracle<T>& oracle, const SolveOptions& options);

}  // namespace halpern
