#include <algorithm>
#include <utility>

#include "halpern/families/game/game_steps.hpp"
#include "halpern/kernels/targets.hpp"
#include "halpern/prox/simplex_projection.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "halpern/families/game/game_steps_simd.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h:
#include "halpern/families/game/game_passes.hpp"

// The projection onto the simplex is max(moved − θ, 0), with the threshold θ at which that sums to 1. A step searches
// for θ by Newton's method. But `storm` moves smoothly, and while the support stays, θ is linear in a few sums and
// known before the move. One pass then does the whole step, and the sum shows whether the support did stay.

HWY_BEFORE_NAMESPACE();
namespace halpern::detail::HWY_NAMESPACE {

/// Thresholds are predicted after so many steps that kept the supports.
constexpr int steady_steps = 3;
/// A larger change of the threshold loses digits of the 1.
constexpr double largest_safe_rise = 16;

/// Before either player's move.
HWY_NOINLINE void add_to_tally(const PlayerArrays& player, const PlayerArrays& opponent, Index action, Steps t) {
  const double* line = player.lines[action];
  const Lanes level = hn::Set(d, line[0]);
  Lanes moved = hn::Zero(d);
  Lanes sum = hn::Zero(d);
  Lanes squares = hn::Zero(d);
  LaneCount count;
  for (Index i = 0; i < player.size; i += width) {
    const Lanes z = hn::Load(d, player.z + i);
    const Lanes previous = hn::Load(d, player.previous + i);
    const Lanes move = hn::Sub(z, previous);
    moved = hn::MulAdd(move, move, moved);
    const auto on_face = hn::Gt(hn::Add(z, previous), hn::Zero(d));
    const Lanes offset = hn::IfThenElseZero(on_face, hn::Sub(hn::LoadU(d, line + i), level));
    sum = hn::Add(sum, offset);
    squares = hn::MulAdd(offset, offset, squares);
    count.add(on_face);
  }
  const Spread<double> face{sum_of(sum), sum_of(squares), count.total()};
  const double felt = felt_change(t, square(player.weights[action]) * face.value(), player.line_squares[action]);
  player.tally->move += sum_of(moved);
  player.tally->size += player.line_squares[action] * square(opponent.z[action]);
  player.tally->change += felt * square(opponent.z[action] - opponent.previous[action]);
}

/// Both of `storm`'s calls use the opponent's one sampled line, so one pass serves.
template <bool Storm>
HWY_INLINE Move move_of(const GameInPlay& game, std::size_t player, Index k) {
  const PlayerArrays& own = game.players[player];
  const PlayerArrays& opponent = game.players[1 - player];
  const StepBatch& batch = game.batch;
  const std::uint64_t action = batch.draw[1 - player][k];
  const double keep = Storm ? batch.keep[k] : 0;
  const double played = Storm ? opponent.z[action] - keep * opponent.previous[action] : opponent.z[action];
  return {own.lines[action], own.weights[action] * played, keep, batch.beta[k],
          Storm ? own.pace * batch.eta[k] : batch.eta[k]};
}

/// 1/k, without a division's wait.
constexpr auto reciprocals = [] {
  std::array<double, longest_unrolled_game + 1> table{std::numeric_limits<double>::infinity()};
  for (std::size_t k = 1; k < table.size(); ++k) table[k] = 1 / static_cast<double>(k);
  return table;
}();

/// Newton's step for the threshold.
template <Index Vectors>
HWY_INLINE double rise_for(const PositivePart& positive, Index size) {
  return (sum_of(positive.sum) - 1) * (Vectors > 0 ? reciprocals[size] : 1 / static_cast<double>(size));
}

/// The rest of Newton's method, from a rise that was computed for a support of this size. NaN must reach the driver,
/// and rounding can make the method cycle: both go to the careful projection.
template <Index Vectors>
HWY_NOINLINE void settle(PlayerArrays& player, double rise, Index size) {
  constexpr int most_passes = 50;
  for (int passes = 0; passes < most_passes && std::abs(rise) < largest_safe_rise; ++passes) {
    ClipPass pass{player.moved, rise, player.previous, {}};
    sweep<Vectors>(pass, player);
    if (std::exchange(size, pass.positive.count.total()) == size) {
      player.guess.threshold += rise;
      player.guess.size = size;
      return;
    }
    rise += rise_for<Vectors>(pass.positive, size);
  }
  std::copy_n(player.moved, player.size, player.previous);
  project_onto_simplex(std::span(player.previous, player.size));
  std::fill(player.previous + player.size, player.previous + player.padded, 0.0);
  player.guess = {};
}

/// The threshold is the root once it selects the entries that it was computed from. Returns whether the support has
/// kept its size since the last step.
template <Index Vectors>
HWY_INLINE bool conclude(PlayerArrays& player, const ClipPass& pass, Index size) {
  const Index kept = pass.positive.count.total();
  if (HWY_UNLIKELY(kept != size || !(std::abs(pass.rise) < largest_safe_rise))) {
    settle<Vectors>(player, pass.rise + rise_for<Vectors>(pass.positive, kept), kept);
    return false;
  }
  player.guess.threshold += pass.rise;
  // A predicted threshold would leave a pure strategy a rounding away from 1.
  return std::exchange(player.guess.size, size) == size && size > 1;
}

/// A single sample shakes the threshold anew in each step, so the last one is no better a guess than 0.
template <bool Storm, bool Level>
HWY_INLINE MovePass<Storm, Level> move_pass(PlayerArrays& player, const Move& move) {
  if (!Storm) player.guess.threshold = Level ? -move.beta * player.anchor[0] : 0;
  return {{player, move, player.guess.threshold}, player.moved, {}};
}

/// Writes the new points over z_{t−1}, and returns whether the supports kept their sizes.
template <Index Vectors, bool Storm, bool Level>
HWY_INLINE bool search(GameInPlay& game, const Move& x_move, const Move& y_move) {
  auto& [x, y] = game.players;
  MovePass<Storm, Level> x_moved = move_pass<Storm, Level>(x, x_move);
  MovePass<Storm, Level> y_moved = move_pass<Storm, Level>(y, y_move);
  sweep<Vectors>(x_moved, y_moved, game);
  const Index x_size = x_moved.positive.count.total();
  const Index y_size = y_moved.positive.count.total();
  ClipPass x_clipped{x.moved, rise_for<Vectors>(x_moved.positive, x_size), x.previous, {}};
  ClipPass y_clipped{y.moved, rise_for<Vectors>(y_moved.positive, y_size), y.previous, {}};
  sweep<Vectors>(x_clipped, y_clipped, game);
  const bool x_stayed = conclude<Vectors>(x, x_clipped, x_size);
  return conclude<Vectors>(y, y_clipped, y_size) && x_stayed;
}

/// Readies the prediction of the next step. The lines' sums depend on the support alone, so they are kept while it is.
HWY_NOINLINE void note_support(PlayerArrays& player, Index lines) {
  const auto played = [&](Index i) HWY_ATTR { return hn::Gt(hn::Load(d, player.previous + i), hn::Zero(d)); };
  const auto sum_over_support = [&](const double* values) HWY_ATTR {
    Lanes sum = hn::Zero(d);
    for (Index i = 0; i < player.size; i += width)
      sum = hn::Add(sum, hn::IfThenElseZero(played(i), hn::LoadU(d, values + i)));
    return sum_of(sum);
  };
  player.guess.share = 1 / static_cast<double>(player.guess.size);
  player.guess.sum_of_z = sum_over_support(player.previous);
  player.guess.sum_of_v = sum_over_support(player.v);
  player.guess.sum_of_anchor = sum_over_support(player.anchor);

  std::uint64_t support = 0;
  for (Index i = 0; i < player.size; ++i) support |= std::uint64_t{player.previous[i] > 0} << i;
  if (std::exchange(player.summed_support, support) == support) return;
  for (Index action = 0; action < lines; ++action) player.line_sums[action] = sum_over_support(player.lines[action]);
}

template <bool Level>
HWY_INLINE PredictedPass<Level> predicted_pass(PlayerArrays& player, const Move& move, std::uint64_t action) {
  Guess& guess = player.guess;
  const double unmoved = (1 - move.beta) * guess.sum_of_z - 1 + (Level ? 0 : move.beta * guess.sum_of_anchor);
  guess.sum_of_v = move.keep * guess.sum_of_v + move.factor * player.line_sums[action];
  guess.threshold = (unmoved - move.eta * guess.sum_of_v) * guess.share;
  return {{player, move, guess.threshold}, player.previous, hn::Zero(d)};
}

/// Writes the new points over z_{t−1}, unless a support has changed. Only v is then of use.
template <Index Vectors, bool Level>
HWY_INLINE bool predict(GameInPlay& game, const Move& x_move, const Move& y_move, Index k) {
  constexpr double rounding_of_a_sum = 0x1p-49;
  auto& [x, y] = game.players;
  PredictedPass<Level> x_pass = predicted_pass<Level>(x, x_move, game.batch.draw[1][k]);
  PredictedPass<Level> y_pass = predicted_pass<Level>(y, y_move, game.batch.draw[0][k]);
  sweep<Vectors>(x_pass, y_pass, game);
  x.guess.sum_of_z = sum_of(x_pass.sum);
  y.guess.sum_of_z = sum_of(y_pass.sum);
  return std::abs(x.guess.sum_of_z - 1) + std::abs(y.guess.sum_of_z - 1) <= rounding_of_a_sum;
}

/// A long line comes from memory, and the processor follows once its first part is asked for.
HWY_INLINE void prefetch_lines(const GameInPlay& game, Index k) {
  constexpr Index enough_to_start_the_stream = 64;
#pragma GCC unroll 8
  for (Index i = 0; i < enough_to_start_the_stream; i += 8) {
    __builtin_prefetch(game.players[0].lines[game.batch.draw[1][k]] + i);
    __builtin_prefetch(game.players[1].lines[game.batch.draw[0][k]] + i);
  }
}

template <Index Vectors, bool Storm, bool Level>
HWY_NOINLINE void game_steps(GameInPlay& game) {
  constexpr bool predicts = Storm && Vectors > 0;
  auto& [x, y] = game.players;
  for (Index k = 0; k < game.batch.count; ++k) {
    if (Storm && x.tally != nullptr && is_tallied(game.batch.first + k)) {
      add_to_tally(x, y, static_cast<Index>(game.batch.draw[1][k]), game.batch.first + k);
      add_to_tally(y, x, static_cast<Index>(game.batch.draw[0][k]), game.batch.first + k);
    }
    if (Vectors == 0 && k + 1 < game.batch.count) prefetch_lines(game, k + 1);
    Move x_move = move_of<Storm>(game, 0, k);
    Move y_move = move_of<Storm>(game, 1, k);
    if (predicts && game.steady == steady_steps && !predict<Vectors, Level>(game, x_move, y_move, k)) {
      x_move.factor = y_move.factor = 0;  // v has had its step
      x_move.keep = y_move.keep = 1;
      game.steady = 0;
    }
    if (!predicts || HWY_UNLIKELY(game.steady < steady_steps)) {
      const bool stayed = search<Vectors, Storm, Level>(game, x_move, y_move);
      if (predicts) game.steady = stayed ? game.steady + 1 : 0;
      if (predicts && game.steady == steady_steps) {
        note_support(x, y.size);
        note_support(y, x.size);
      }
    }
    std::swap(x.z, x.previous);
    std::swap(y.z, y.previous);
  }
}

template <Index Vectors = (width < 4 ? 0 : longest_unrolled_game / width)>
void steps_of_length(GameInPlay& game, bool storm) {
  const auto [shorter, longer] = std::minmax(game.players[0].size, game.players[1].size);
  if constexpr (Vectors > 0) {
    if ((longer + width - 1) / width != Vectors) return steps_of_length<Vectors - 1>(game, storm);
    // Only the last vector may then have padding.
    if (game.level_anchors && shorter > (Vectors - 1) * width)
      return (storm ? game_steps<Vectors, true, true> : game_steps<Vectors, false, true>)(game);
  }
  (storm ? game_steps<Vectors, true, false> : game_steps<Vectors, false, false>)(game);
}

void any_game_steps(GameInPlay& game, bool storm) { steps_of_length(game, storm); }

}  // namespace halpern::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace halpern::detail {

HWY_EXPORT(any_game_steps);

void take_game_steps(GameInPlay& game, bool storm) { HWY_DYNAMIC_DISPATCH(any_game_steps)(game, storm); }

}  // namespace halpern::detail
#endif
