#pragma once

#include "halpern/io/arrays.hpp"
#include "requests/host.hpp"
#include "requests/option.hpp"

namespace halpern::requests {

/// A problem made of the host's own functions.
struct OwnProblem {
  std::function<std::unique_ptr<Problem<double>>()> in_double;
  std::function<std::unique_ptr<Problem<BigFloat>>()> in_mpfr;
};

/// Arrays, functions, or the text of a file.
struct HeldProblem {
  std::variant<detail::ProblemArrays, OwnProblem, std::string> form;
};

struct ProblemRequest : Given<HeldProblem> {
  /// Null unless the problem is held in that form.
  template <class Form>
  [[nodiscard]] const Form* as() const {
    return held ? std::get_if<Form>(&held->form) : nullptr;
  }
  /// The file, or the text that is held.
  [[nodiscard]] detail::Input open(detail::Notes& notes) const;

  ReadOptions reading{};
};

/// PROBLEM, and the options that say how to read it.
Options problem_options(ProblemRequest& problem);

/// The request must outlive the problem. The host, if there is one, is told the reader's notes. See
/// ReadOptions for rho.
template <Scalar T>
ProblemFile<T> read_requested(const ProblemRequest& problem, Host* host, const Rational& rho = 0);

}  // namespace halpern::requests
