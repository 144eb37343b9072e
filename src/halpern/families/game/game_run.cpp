#include "halpern/families/game/game_run.hpp"
#include "halpern/linear/entries.hpp"

namespace halpern::detail {

const GameLines& SharedLines::of_player(int player, const Matrix<double>& payoff) const {
  std::call_once(made_[player], [&] {
    lines_[player] = std::make_shared<const GameLines>(
        player == 0 ? GameLines::columns(payoff, padded_strategy(payoff.rows(), payoff.cols()))
                    : GameLines::rows(payoff, padded_strategy(payoff.cols(), payoff.rows())));
  });
  return *lines_[player];
}

GameRun::GameRun(const RowColumnOracle<double>& oracle, const KernelSettings<double>& settings)
    : KernelRun(settings, oracle.game()),
      oracle_(&oracle),
      gathers_until_(steps_before_row_copy(oracle.game().payoff())) {
  const Matrix<double>& payoff = oracle.game().payoff();
  lay_out(0, payoff.rows(), payoff.cols());
  lay_out(1, payoff.cols(), payoff.rows());
  note_anchors();
  game_.players[0].lines = oracle.lines().of_player(0, payoff).starts();
  gathered_ = aligned_zeros(game_.players[1].padded);
  gathered_starts_.assign(payoff.rows(), gathered_.get());
}

void GameRun::lay_out(int player, Index size, Index opponent_size) {
  const Index padded = padded_strategy(size, opponent_size);
  vectors_[player] = aligned_zeros(5 * padded + 3 * opponent_size);
  double* z = vectors_[player].get();
  double* anchor = z + 4 * padded;
  double* weights = z + 5 * padded;
  double* line_squares = weights + opponent_size;
  game_.players[player] = {.size = size,
                           .padded = padded,
                           .z = z,
                           .previous = z + padded,
                           .v = z + 2 * padded,
                           .anchor = anchor,
                           .moved = z + 3 * padded,
                           .weights = weights,
                           .line_sums = line_squares + opponent_size,
                           .tally = tally(player),
                           .line_squares = line_squares};

  const MatrixGame<double>& game = oracle_->game();
  const double* start = game.start().data() + (player == 0 ? 0 : opponent_size);
  std::copy_n(start, size, z);
  std::copy_n(start, size, z + padded);
  std::fill(std::copy_n(start, size, anchor), anchor + padded, -infinity<double>());
  for (Index action = 0; action < opponent_size; ++action) {
    weights[action] = game.sign() * (player == 0 ? oracle_->columns().weight(action) : -oracle_->rows().weight(action));
  }
  if (!control()) return;
  const Matrix<double>& payoff = game.payoff();
  std::vector<Spread<double>> spreads(opponent_size);
  for_each_entry(payoff, [&](Index i, Index j, double entry) {
    spreads[player == 0 ? j : i].add(entry - (player == 0 ? payoff(0, j) : payoff(i, 0)));
  });
  for (Index action = 0; action < opponent_size; ++action)
    line_squares[action] = square(weights[action]) * spreads[action].value();
}

void GameRun::note_anchors() {
  game_.level_anchors = std::ranges::all_of(game_.players, [](const PlayerArrays& player) {
    return std::count(player.anchor, player.anchor + player.size, player.anchor[0]) == player.size;
  });
}

Steps GameRun::begin_batch(Steps most) {
  const Steps into_period = steps() % state_period();
  const Piece piece = begin_piece(steps() < gathers_until_ ? 1 : std::min(most, state_period() - into_period));
  for (std::size_t k = 0; k < game_.players.size(); ++k) {
    PlayerArrays& player = game_.players[k];
    // The guesses are not part of the saved state, so they start anew wherever it may be saved.
    if (into_period == 0 || piece.moves_anchor) {
      player.guess = {};
      game_.steady = 0;
    }
    player.pace = pace(k);
    if (piece.moves_anchor) std::copy_n(player.z, player.size, player.anchor);
  }
  if (piece.moves_anchor) note_anchors();
  return piece.count;
}

void GameRun::draw_batch(Steps count) {
  StepBatch& batch = game_.batch;
  batch.count = count;
  fill_batch(settings().schedule, settings().storm, settings().key, 0, batch);
  oracle_->rows().draw_all(std::span(batch.draw[0]).first(count));
  oracle_->columns().draw_all(std::span(batch.draw[1]).first(count));

  const Matrix<double>& payoff = oracle_->game().payoff();
  const bool gathers = steps() < gathers_until_;
  if (gathers) {
    Eigen::Map<Vector<double>>(gathered_.get(), payoff.cols()) = payoff.row(static_cast<Index>(batch.draw[0][0]));
  }
  game_.players[1].lines = gathers ? gathered_starts_.data() : oracle_->lines().of_player(1, payoff).starts();
}

void GameRun::advance(Steps count) {
  while (count > 0) {
    const Steps piece = begin_batch(count);
    draw_batch(piece);
    take_game_steps(game_, settings().storm);
    count_steps(piece);
    count -= piece;
  }
}

GameRun::View GameRun::coordinate(Index i) const {
  const bool first = i < game_.players[0].size;
  const PlayerArrays& player = game_.players[first ? 0 : 1];
  const Index at = first ? i : i - game_.players[0].size;
  return {player.z[at], player.previous[at], player.v[at], player.anchor[at]};
}

void GameRun::load(const ViewOf& view_of) {
  Index next = 0;
  for (PlayerArrays& player : game_.players) {
    for (Index i = 0; i < player.size; ++i) {
      const View given = view_of(next++);
      player.z[i] = given.z;
      player.previous[i] = given.previous;
      player.v[i] = given.v;
      player.anchor[i] = given.anchor;
    }
  }
  note_anchors();
}

std::unique_ptr<Run<double>> game_run(const RowColumnOracle<double>& oracle, const KernelSettings<double>& settings) {
  return std::make_unique<GameRun>(oracle, settings);
}

}  // namespace halpern::detail
