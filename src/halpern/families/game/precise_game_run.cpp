#include "halpern/families/game/precise_game_run.hpp"

#include "halpern/prox/simplex_projection.hpp"

namespace halpern::detail {

PreciseGameRun::PreciseGameRun(const RowColumnOracle<BigFloat>& oracle, const KernelSettings<BigFloat>& settings)
    : KernelRun(settings, oracle.game()),
      oracle_(&oracle),
      z_(oracle.game().start()),
      previous_(z_),
      v_(z_),
      anchor_(z_) {
  const Matrix<BigFloat>& payoff = oracle.game().payoff();
  players_ = {Player{0, payoff.rows(), 1}, Player{payoff.rows(), payoff.cols(), payoff.rows()}};
  note_uniform_anchors();
  if (!settings.adaptive) return;
  players_[0].line_squares.resize(payoff.cols());
  players_[1].line_squares.resize(payoff.rows());
  for (Index j = 0; j < payoff.cols(); ++j) {
    players_[0].line_squares[j] = square(oracle.columns().weight(j)) * spread(players_[0], &payoff(0, j), false);
  }
  for (Index i = 0; i < payoff.rows(); ++i) {
    players_[1].line_squares[i] = square(oracle.rows().weight(i)) * spread(players_[1], &payoff(i, 0), false);
  }
}

BigFloat PreciseGameRun::spread(const Player& player, const BigFloat* line, bool on_face) const {
  Spread<BigFloat> result;
  for (Index k = 0; k < player.size; ++k) {
    const Index i = player.first + k;
    if (!on_face || z_[i] > 0 || previous_[i] > 0) result.add(line[k * player.line_stride] - line[0]);
  }
  return result.value();
}

void PreciseGameRun::note_uniform_anchors() {
  for (Player& player : players_) {
    const auto anchor = view(anchor_).subspan(player.first, player.size);
    player.uniform_anchor = std::ranges::count(anchor, anchor.front()) == player.size;
  }
}

void PreciseGameRun::advance(Steps count) {
  const MatrixGame<BigFloat>& game = oracle_->game();
  for (Steps done = 0; done < count; ++done) {
    if (begin_piece(1).moves_anchor) {
      anchor_ = z_;
      note_uniform_anchors();
    }
    const StepWeights<BigFloat> weights = settings().weights(steps());
    const auto [row, column] = oracle_->draw(settings().key, z_).index;
    if (settings().adaptive && is_tallied(steps())) {
      add_to_tally(0, &game.payoff()(0, column), column, oracle_->columns().weight(column));
      add_to_tally(1, &game.payoff()(row, 0), row, oracle_->rows().weight(row));
    }
    const auto played = [&](Index i) { return z_[i] - weights.keep * previous_[i]; };
    const BigFloat x_factor = game.sign() * oracle_->columns().weight(column) * played(players_[1].first + column);
    const BigFloat y_factor = -game.sign() * oracle_->rows().weight(row) * played(row);
    move(0, &game.payoff()(0, column), x_factor, weights);
    move(1, &game.payoff()(row, 0), y_factor, weights);
    z_.swap(previous_);
    count_steps(1);
  }
}

void PreciseGameRun::add_to_tally(std::size_t player, const BigFloat* line, Index action, const BigFloat& weight) {
  const BigFloat& line_square = players_[player].line_squares[action];
  const Index drawn = players_[1 - player].first + action;
  Tally<BigFloat>& sums = *tally(player);
  sums.size += line_square * square(z_[drawn]);
  if (z_[drawn] != previous_[drawn]) {
    const BigFloat on_face = square(weight) * spread(players_[player], line, true);
    sums.change += felt_change(steps(), on_face, line_square) * square(z_[drawn] - previous_[drawn]);
  }
  for (Index i = players_[player].first; i < players_[player].first + players_[player].size; ++i) {
    if (z_[i] != previous_[i]) sums.move += square(z_[i] - previous_[i]);
  }
}

void PreciseGameRun::move(std::size_t number, const BigFloat* line, const BigFloat& factor,
                          const StepWeights<BigFloat>& weights) {
  const Player& player = players_[number];
  const auto multiply = [](BigFloat& result, const BigFloat& x, const BigFloat& y) -> const BigFloat& {
    mpfr_mul(result.get(), x.get(), y.get(), MPFR_RNDN);
    return result;
  };
  const BigFloat stay = 1 - weights.beta;
  const BigFloat eta = weights.eta * pace(number);
  const BigFloat stride = eta * factor;
  for (Index i = player.first; i < player.first + player.size; ++i) {
    const BigFloat& payoff = line[(i - player.first) * player.line_stride];
    BigFloat& next = previous_[i];
    multiply(next, stay, z_[i]);
    if (!player.uniform_anchor && anchor_[i] != 0) next += multiply(product_, weights.beta, anchor_[i]);
    if (settings().storm) {
      v_[i] *= weights.keep;
      v_[i] += multiply(product_, factor, payoff);
      next -= multiply(product_, eta, v_[i]);
    } else {
      next -= multiply(product_, stride, payoff);
    }
  }
  project_onto_simplex(view(previous_).subspan(player.first, player.size));
}

void PreciseGameRun::load(const ViewOf& view_of) {
  for (Index i = 0; i < z_.size(); ++i) {
    const View given = view_of(i);
    z_[i] = given.z;
    previous_[i] = given.previous;
    v_[i] = given.v;
    anchor_[i] = given.anchor;
  }
  note_uniform_anchors();
}

std::unique_ptr<Run<BigFloat>> game_run(const RowColumnOracle<BigFloat>& oracle,
                                        const KernelSettings<BigFloat>& settings) {
  return std::make_unique<PreciseGameRun>(oracle, settings);
}

}  // namespace halpern::detail
