#pragma once

#include "halpern/problems/problem.hpp"
#include "halpern/solve/observer.hpp"

namespace halpern {

/// Runs a method on a problem, with the built-in oracle that the options name. Throws InputError for options that do
/// not fit the problem; whatever happens in the run itself is the result's status.
template <Scalar T>
Result<T> solve(const Problem<T>& problem, const SolveOptions& options = {},
                const std::type_identity_t<Observer<T>>& observer = {});

/// The same with a given oracle. The options must then name no oracle and no noise.
template <Scalar T>
Result<T> solve(const Oracle<T>& oracle, const SolveOptions& options = {},
                const std::type_identity_t<Observer<T>>& observer = {});

}  // namespace halpern
