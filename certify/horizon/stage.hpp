#pragma once

#include <array>

#include "certify/horizon/combination.hpp"

/// What is known of a run, as inequalities that are linear in the Gram matrix of its random vectors. The inner product
/// is E⟨x, y⟩. Points are measured from z*, values of G from G(z*), and subgradients from −G(z*).
namespace halpern::detail::horizon {

/// The problems that a bound is about.
struct Setting {
  Rational L, Lambda, B, sigma, D, mu, rho;
  bool unconstrained = false;

  /// In the order of recurrence::Constant.
  [[nodiscard]] Rational constant(int index) const { return std::array{L, Lambda, B, sigma, mu, rho}[index]; }
};

/// A point and what an operator gives there.
struct Evaluation {
  Combination point;
  Combination value;
};

/// A basis vector that a stage brings in.
struct Unknown {
  enum class Kind {
    distance,     ///< z₀ − z*
    value_of_G,   ///< at `from`
    subgradient,  ///< s in prox(from, step) = from − step · s
    noise,        ///< of a sample at z₀ + `from`, which is left out if B = 0
  };
  Kind kind;
  Combination from{};
  Interval step{};
  Combination move{};  ///< from the previous point of a noise's sample
  Steps batch = 1;
  int first_of_sample = 0;  ///< the basis vector of its sample's first noise; it is orthogonal to all before that
  int known = 0;            ///< how many evaluations of the same operator precede it
};

/// Σ ⟨u, v⟩ ≤ bound.
struct Constraint {
  std::vector<std::pair<Combination, Combination>> products;
  Rational bound = 0;
};

/// Some steps of a run. Its basis is what the previous stage passes on, and then its unknowns.
struct Stage {
  int carried = 0;
  std::vector<Unknown> unknowns{};
  std::vector<Evaluation> of_G{};
  std::vector<Evaluation> of_r{};
  std::vector<Constraint> constraints{};
  /// The last stage passes one vector, whose norm is at least the error.
  std::vector<Combination> passed{};

  [[nodiscard]] int size() const { return carried + static_cast<int>(unknowns.size()); }

  /// Each noise with each vector that was determined before its sample.
  [[nodiscard]] std::vector<std::pair<int, int>> orthogonal_pairs() const {
    std::vector<std::pair<int, int>> pairs;
    for (int j = carried; j < size(); ++j) {
      const Unknown& unknown = unknowns[j - carried];
      for (int i = 0; unknown.kind == Unknown::Kind::noise && i < unknown.first_of_sample; ++i)
        pairs.emplace_back(j, i);
    }
    return pairs;
  }
};

}  // namespace halpern::detail::horizon
