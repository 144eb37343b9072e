#pragma once

#include "halpern/kernels/step_batch.hpp"
#include "halpern/methods/tally.hpp"

namespace halpern::detail {

/// What the last projections say about the next one. The sums are over the support, and kept only while it is steady.
struct Guess {
  double threshold = 0;
  Index size = 0;    ///< of the support
  double share = 0;  ///< 1 over that
  double sum_of_z = 0;
  double sum_of_v = 0;
  double sum_of_anchor = 0;
};

/// One player's arrays, each aligned to 64 bytes and `padded` long.
struct PlayerArrays {
  Index size = 0;
  Index padded = 0;  ///< a multiple of 8
  double* z = nullptr;
  double* previous = nullptr;
  double* v = nullptr;
  double* anchor = nullptr;  ///< −∞ in the padding, which keeps those lanes out of the projection
  double* moved = nullptr;   ///< room for the point before its projection
  /// The opponent's action j shows this player the payoffs at lines[j], to be scaled by weights[j]. `padded` finite
  /// numbers can be read there.
  const double* const* lines = nullptr;
  const double* weights = nullptr;
  Guess guess{};
  /// Each line's sum over a support, which has a bit for each action.
  double* line_sums = nullptr;
  std::uint64_t summed_support = 0;
  double pace = 1;  ///< the factor on this player's step
  /// For `adaptive`, and else null.
  Tally<double>* tally = nullptr;
  const double* line_squares = nullptr;  ///< the Spread of each scaled line
};

/// One run on a matrix game. batch.draw holds each player's sampled action.
struct GameInPlay {
  std::array<PlayerArrays, 2> players;
  /// Whether each player's anchor is the same in all its coordinates. The projection then undoes its pull.
  bool level_anchors = false;
  int steady = 0;  ///< the steps in a row that kept both supports, up to a few
  StepBatch batch{};
};

/// Up to this padded length, equal for both players, a step has no loops.
inline constexpr Index longest_unrolled_game = 64;

/// Takes the batch's steps.
void take_game_steps(GameInPlay& game, bool storm);

}  // namespace halpern::detail
