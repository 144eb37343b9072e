#pragma once

#include "cli/output.hpp"
#include "halpern/io/problem_file.hpp"
#include "halpern/solve/result.hpp"

namespace halpern::cli {

template <Scalar T>
Json schedule_json(Method method, const std::optional<Schedule<T>>& schedule);

template <Scalar T>
Json solve_json(const ProblemFile<T>& file, const SolveOptions& options, const Result<T>& result);

}  // namespace halpern::cli
