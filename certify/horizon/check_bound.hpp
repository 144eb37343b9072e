#pragma once

#include "certify/horizon/unroll.hpp"

namespace halpern::detail::horizon {

/// Exact binary numbers.
struct StageMultipliers {
  std::vector<BigFloat> constraints;
  std::vector<BigFloat> orthogonal;
  /// The lower triangle of a symmetric P. With x the vectors that the stage passes on, V = Σ P_ij ⟨x_i, x_j⟩. The last
  /// stage's is not read: its V is the square of its one vector.
  std::vector<std::vector<BigFloat>> passed;
};

/// An upper bound on the mean-square error, or nothing if the multipliers do not prove one. Each stage must have
///
///     V before − V after + Σ multiplier · (a constraint's left side) + Σ multiplier · (an orthogonal product) ≥ 0
///
/// for all vectors, with no negative multiplier on a constraint. Then V grows by at most Σ multiplier · bound. The
/// form's entries are enclosed, rounded to whole numbers at the expense of its diagonal, and factorised exactly.
std::optional<Rational> checked_bound(const Question& question, const Layout& layout,
                                      const std::vector<StageMultipliers>& multipliers);

}  // namespace halpern::detail::horizon
