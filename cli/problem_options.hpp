#pragma once

#include "cli/command.hpp"
#include "halpern/io/problem_file.hpp"

namespace halpern::cli {

/// PROBLEM, and the options that say how to read it.
Options problem_options();
ReadOptions read_options(const Arguments& arguments);

/// Reads PROBLEM and tells the user the reader's notes.
template <Scalar T>
ProblemFile<T> read_problem_argument(const Arguments& arguments);

}  // namespace halpern::cli
