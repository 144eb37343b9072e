#pragma once

#include "halpern/recurrence/coefficients.hpp"

namespace halpern::detail::recurrence {

/// A scalar node times the vector in a register.
struct Term {
  int coefficient;
  int vector;
};

/// Reads and writes registers, each a vector.
struct Instruction {
  enum class Kind {
    combine,  ///< target ← Σ terms
    prox,     ///< the same, then the prox with the step `scalar`
    apply,    ///< target ← G(source)
    sample,   ///< each target ← one sample at its source, with the batch `scalar`
  };
  Kind kind;
  std::vector<int> targets;
  std::vector<Term> terms{};
  std::vector<int> sources{};
  int scalar = no_node;
};

struct Pass {
  std::vector<int> scalars;  ///< those that vary, in order
  std::vector<Use> uses;
  std::vector<Instruction> instructions;
  /// A state vector, and the register that it then changes places with. No instruction writes the state.
  std::vector<std::pair<int, int>> exchanges;

  /// Computes the scalars of step t, or without one those of `start`. Throws UndefinedStep if one cannot serve.
  template <Scalar T>
  void prepare(Coefficients<T>& values, std::optional<Steps> t) const {
    for (const int id : scalars) values.compute(id, t.value_or(0));
    for (const Use& use : uses) values.require(use, t);
  }
};

/// A recurrence as the stepper runs it. Sums of vectors are flattened, so that each takes one pass over the
/// coordinates, and a value of G that the next step would compute again is kept in the state.
struct Tape {
  explicit Tape(Recurrence checked);

  /// The registers are the state, then these two, then the rest.
  [[nodiscard]] int anchor() const { return state_size; }
  [[nodiscard]] int zero() const { return state_size + 1; }

  Recurrence file;  ///< with more nodes, for the flattened coefficients
  int state_size = 0;
  int registers = 0;
  Pass start;
  Pass step;
};

}  // namespace halpern::detail::recurrence
