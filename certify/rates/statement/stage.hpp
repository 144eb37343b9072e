#pragma once

#include "certify/rates/statement/form.hpp"
#include "certify/rates/statement/timed_method.hpp"

/// A step of a method, in symbols. Each answer of G, prox or the oracle is a new basis vector.
namespace halpern::detail::rates {

/// Every basis starts with z* and G(z*). Then comes z₀ in the first stage, and in the others the slots.
inline constexpr int solution_basis = 0;
inline constexpr int force_basis = 1;
inline constexpr int first_slot = 2;

/// A point, and G or a subgradient there.
struct Evaluation {
  Form point;
  Form value;
};

struct State {
  Form anchor{};  ///< z₀
  /// The method's variables. The last run is the real one, and one before it is a shadow, whose samples are exact.
  std::vector<std::vector<Form>> runs{};
  std::vector<Evaluation> of_G{};
  std::vector<Evaluation> of_r{};
};

/// What is known between two steps, for every t ≥ 1: there are so many vectors, the slots, for which this is the state.
struct Layout {
  int slots = 0;
  State state{};                 ///< its coefficients are constants
  std::vector<int> evaluated{};  ///< the variables at which G is taken after each run's step
};

struct Unknown {
  enum class Kind { value_of_G, subgradient, noise };
  Kind kind;
  Form at;                  ///< the argument of G, of the prox, or of the sample
  Laurent scalar{};         ///< the prox step, or a number that the batch is not below
  Form exact{};             ///< G where the sample was taken
  int first_of_sample = 0;  ///< the basis vector of the sample's first noise
};

struct Stage {
  Clock clock;      ///< the method's; in the first stage it is at the start
  int carried = 0;  ///< the basis vectors before the unknowns
  std::vector<Unknown> unknowns{};
  /// Afterwards. Its evaluations are in order: at z*, those of the layout, and the new ones.
  State state{};
  Form error{};  ///< of the output stage: its norm is at least the error of z

  [[nodiscard]] int size() const { return carried + static_cast<int>(unknowns.size()); }
};

/// For each run, `start` and the step at t = 0.
Stage first_stage(const TimedMethod& method, int runs, const std::vector<int>& evaluated);
/// For each run, the step at any later t.
Stage step_stage(const TimedMethod& method, const Layout& layout);
/// G(z) + s for a known s ∈ ∂r(z), which throws Unprovable if there is none; or else the gradient mapping.
Stage output_stage(const TimedMethod& method, const Layout& layout, bool tangent);

const Evaluation* evaluation_at(const Clock& clock, const std::vector<Evaluation>& known, const Form& point);

}  // namespace halpern::detail::rates
