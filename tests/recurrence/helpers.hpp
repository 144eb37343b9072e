#pragma once

#include <catch2/catch.hpp>

#include "halpern/certify.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/support.hpp"

namespace halpern::testing {

inline MethodDefinition example_method(const std::string& name) {
  return read_method(project_file("examples/methods/" + name + ".method"));
}

/// A file whose step begins on line 4, and whose only state is z.
inline std::string with_step(const std::string& step) { return "start\n  z = z0\nstep\n" + step + "\n"; }

/// The message with which the work is refused; empty if it is not.
inline std::string refusal_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

template <Scalar T>
Result<T> run_file(const Problem<T>& problem, const std::string& text, Steps steps) {
  return solve(problem, {.limits = {.steps = steps}, .seed = 7, .own_method = method_from_text<T>(text)});
}

}  // namespace halpern::testing
