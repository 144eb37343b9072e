#pragma once

#include "certify/rates/statement/fact.hpp"

/// The certificate of a rate. Nothing in it is trusted, and no Laurent in it has roots but for those of `passed`.
namespace halpern::detail::rates {

/// What the arguments about one stage have in common.
struct StagePlan {
  std::vector<Form> passed{};  ///< the slots afterwards; the output stage has none
  std::vector<Shear> shears{};
  std::vector<Fact> facts{};
};

/// V = constant + Σ P_ab ⟨x_a, x_b⟩, over a ≥ b and the slots x. Its mean is at most 0.
struct Invariant {
  std::vector<std::vector<Laurent>> P{};
  Laurent constant{};
};

/// Shows that the mean of a goal is at most 0, because Σ of_invariants · V − Σ of_facts · fact − goal is a sum of
/// squares. No multiplier is negative, but for those of orthogonal facts.
struct Argument {
  std::vector<Laurent> of_invariants{};
  std::vector<Laurent> of_facts{};
  // For the tail. The matrix of that sum is multiplied by `clearing`, and row and column i are divided by s^scales[i].
  Powers clearing{};
  std::vector<int> scales{};
};

/// The invariants at some t ≥ 1, and what follows from them.
struct Moment {
  std::vector<Invariant> invariants{};
  std::vector<Argument> steps{};  ///< for each invariant of t + 1, which is its goal
  Argument output{};              ///< its goal is weight · ‖error‖² − constant²
};

/// The root mean square error is at most constant / t^(order / (2 · degree)) for every t ≥ 1, with the clock's degree.
struct RateProof {
  bool tangent = true;
  int order = 0;
  Rational constant{};
  Laurent weight{};  ///< at least t^(order / degree)

  Layout layout{};
  StagePlan first{};
  StagePlan step{};
  StagePlan output{};

  std::vector<Argument> starts{};  ///< at t = 0, for each invariant of t = 1
  std::vector<Moment> head{};      ///< for t = 1, 2, …
  Moment tail{};                   ///< for every later t
  Rational reach{};                ///< s is at most this in the tail
  int bernstein_degree = 0;
};

}  // namespace halpern::detail::rates
