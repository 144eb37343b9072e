#pragma once

#include "certify/rates/search/decay.hpp"
#include "certify/rates/search/floating.hpp"
#include "certify/rates/statement/proof.hpp"

namespace halpern::detail::rates {

/// All that the search has decided about a proof before it seeks the numbers. It suits nearby parameters too.
struct Outline {
  bool tangent = true;
  Extras extras{};
  Decay error{};                              ///< its order is the proof's
  std::vector<Row> sums{};                    ///< the slots, in those that Carried starts with
  std::vector<Decay> slots{};                 ///< of each
  int degree = 2;                             ///< of the tail's invariants in s
  std::vector<Shear> of_step{}, of_output{};  ///< after the increments
};

/// A stage's quadratics, each times the same `clearing`. An invariant's terms are the pairs of slots, in the order of
/// Quadratic::place, and last its constant.
struct StageForms {
  StagePlan plan{};
  Powers clearing{};
  std::vector<Quadratic> facts{};
  std::vector<int> fact_orders{};  ///< the power of s that each has on vectors of the expected sizes
  std::vector<Decay> rows{};       ///< those sizes
  std::vector<Quadratic> before{};
  std::vector<Quadratic> after{};               ///< in the output stage, the squared error alone
  std::vector<std::vector<Quadratic>> later{};  ///< `after`, times the roots that each power of s gains in a step
};

/// The quadratics from which a proof is made.
struct Model {
  /// `tail_only` leaves out the first stage.
  Model(const TimedMethod& of, Outline decided, bool tail_only = false);

  /// For a change of basis in the step or the output.
  void add_shear(bool to_output, const Shear& shear);

  [[nodiscard]] int terms() const { return static_cast<int>(term_decays.size()); }
  /// The lowest power of s in the coefficient of an invariant's term.
  [[nodiscard]] int lowest_power(int term) const { return -((term_decays[term].order) >> 1); }

  const TimedMethod* method;
  Outline outline;
  Carried carried;
  std::vector<Decay> term_decays;
  Laurent weight;
  StageForms first, step, output;
};

}  // namespace halpern::detail::rates
