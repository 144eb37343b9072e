#pragma once

#include <optional>
#include <string>
#include <vector>

#include "halpern/scalars/scalar.hpp"

namespace halpern {

/// What a theorem promises for every t ≥ 1, over the randomness of the run and in exact arithmetic:
///
///     rms ‖𝒢_{1/L}(z_t)‖ ≤ K / (t + shift)^rate.
///
/// It bounds the root mean square over seeds, not one run. Every constant is rounded up.
struct Guarantee {
  std::string source;
  double rate = 0;
  double shift = 0;

  /// K ≤ constant_at_zero + constant_per_distance · D, for any D ≥ ‖z₀ − z*‖.
  double constant_at_zero = 0;
  double constant_per_distance = 0;
  /// K for the known bound on D; absent if there is none.
  std::optional<double> constant{};

  /// On a compact domain a residual bound g gives E gap(z_t) ≤ linear · g + quadratic · g²  (Corollary D.2).
  struct GapFactors {
    double linear;
    double quadratic;
  };
  std::optional<GapFactors> gap_factors{};

  /// Whether it rests on constants that the user stated, which nothing has checked.
  bool uses_stated_constants = false;

  struct Assumption {
    std::string name;  ///< monotone, L, prox, D, unbiased, variance, Lambda, mu or rho
    std::string statement;
  };
  /// All that the theorem assumes. For an operator, a prox or an oracle of your own, these are your word.
  std::vector<Assumption> assumptions{};
  /// What a finished run showed against them or against the bound. Empty if it showed nothing, which proves nothing.
  std::string contradiction{};

  /// The bounds after t steps; absent where they need D or a compact domain, and for t = 0.
  [[nodiscard]] std::optional<double> bound(Steps t) const;
  [[nodiscard]] std::optional<double> gap_bound(Steps t) const;

  /// A number of steps from which on the bound is at most `accuracy`  (Corollary 2.3). It is a whole number, and a
  /// double because it can pass 2⁶³.
  [[nodiscard]] std::optional<double> steps_for(double accuracy) const;
  [[nodiscard]] std::optional<double> steps_for_gap(double accuracy) const;
};

}  // namespace halpern
