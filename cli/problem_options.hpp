#pragma once

#include "cli/command.hpp"
#include "halpern/io/problem_file.hpp"

namespace halpern::cli {

/// PROBLEM, and the options that say how to read it.
Options problem_options();
ReadOptions read_options(const Arguments& arguments);

/// PROBLEM or SOLUTION, from the host's memory or from a file.
detail::Input open_argument(const Arguments& arguments, const std::string& name, detail::Notes& notes);

/// The host's own problem, or else PROBLEM.
template <Scalar T>
ProblemFile<T> read_problem_quietly(const Arguments& arguments, const ReadOptions& options);

/// The same, and tells the user the reader's notes.
template <Scalar T>
ProblemFile<T> read_problem_argument(const Arguments& arguments, const ReadOptions& options);

template <Scalar T>
ProblemFile<T> read_problem_argument(const Arguments& arguments) {
  return read_problem_argument<T>(arguments, read_options(arguments));
}

}  // namespace halpern::cli
