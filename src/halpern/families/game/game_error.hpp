#pragma once

#include <algorithm>
#include <vector>

#include "halpern/families/game/both_products.hpp"
#include "halpern/families/game/matrix_game.hpp"

namespace halpern::detail {

/// The bulk of the payoffs, from a sample of them, which a few huge ones do not move.
template <Scalar T>
struct UsualPayoffs {
  explicit UsualPayoffs(const MatrixGame<T>& game) {
    constexpr Index samples = 201;
    constexpr Index tail = 10;
    std::vector<T> some;
    some.reserve(samples);
    Random random({});
    for (Index k = 0; k < samples; ++k) some.push_back(game.payoff().data()[random.index(game.payoff().size())]);
    std::sort(some.begin(), some.end());
    median = some[samples / 2];
    half_spread = some[samples - 1 - tail] / 2 - some[tail] / 2;
    dwarfed = half_spread > 0 && game.half_range() / 1000 > half_spread;
  }

  T median;
  T half_spread;
  bool dwarfed;  ///< by a few others
};

/// What each action gains against the other player's strategy, less the payoff of the two most played actions. That
/// payoff is exact and near the value, so neither a common shift nor a huge payoff elsewhere costs digits.
template <Scalar T>
struct CentredPayoffs {
  CentredPayoffs(const MatrixGame<T>& game, const Vector<T>& z) {
    const Matrix<T>& payoff = game.payoff();
    const Index rows = payoff.rows();
    const auto most_played = [](std::span<const T> shares) {
      return std::max_element(shares.begin(), shares.end()) - shares.begin();
    };
    centre = payoff(most_played(view(z).first(rows)), most_played(view(z).subspan(rows)));
    by_row.resize(rows);
    by_column.resize(payoff.cols());
    both_products<T>(payoff, centre, view(z).first(rows), view(z).subspan(rows), view(by_row), view(by_column));
    value = by_row.dot(z.head(rows));
    const bool row_maximizes = game.row_player() == RowPlayer::maximizes;
    gap = std::max<T>(std::ranges::max(view(row_maximizes ? by_row : by_column)) -
                          std::ranges::min(view(row_maximizes ? by_column : by_row)),
                      T(0));
  }

  T centre;
  Vector<T> by_row;
  Vector<T> by_column;
  T value;
  T gap;
};

template <Scalar T>
struct GameError {
  T measured;
  T rounding;  ///< of the arithmetic, and of the payoffs when they were read
};

/// The gap, relative to what is at stake: the range of the payoffs, but at most eight times the mean distance of a
/// played payoff from the value. The least step between payoffs is added to that, which is 0 at a pure saddle point.
template <Scalar T>
GameError<T> game_error(const MatrixGame<T>& game, const Vector<T>& z) {
  // Payoffs that differ in the text may have been rounded to one number.
  if (game.half_range() == 0) {
    const bool may_differ = game.source() && game.payoff().size() > 1 && game.middle() != 0 &&
                            10 * game.source()->most_digits() > 3 * precision_of<T>();
    return {T(0), may_differ ? infinity<T>() : T(0)};
  }
  const Matrix<T>& payoff = game.payoff();
  const Index rows = payoff.rows();
  const CentredPayoffs<T> centred(game, z);
  const T value = centred.centre + centred.value;

  T stake(0);
  constexpr Index columns_at_once = 128;
  for (Index from = 0; from < payoff.cols() && 4 * stake < game.half_range(); from += columns_at_once) {
    Vector<T> stakes = z.segment(rows + from, std::min(columns_at_once, payoff.cols() - from));
    share_range(stakes.size(), std::same_as<T, double> ? static_cast<double>(rows * stakes.size()) : 0,
                [&](Index first, Index end) {
                  for (Index k = first; k < end; ++k) {
                    if (stakes[k] != 0)
                      stakes[k] *= (payoff.col(from + k).array() - value).abs().matrix().dot(z.head(rows));
                  }
                });
    for (const T& part : view(stakes)) stake += part;
  }
  T half_scale = game.half_range();
  if (4 * stake < half_scale) {
    T least_step = infinity<T>();
    for (const T& entry : std::span(payoff.data(), payoff.size())) {
      if (entry != centred.centre) least_step = std::min<T>(least_step, abs(entry - centred.centre));
    }
    half_scale = std::min<T>(half_scale, 4 * stake + least_step / 2);
  }

  // A reply's own terms may be far larger than the stake, and it counts if their rounding could make it the best.
  const T unit = (game.size() + 4) * epsilon<T>();
  T doubt(0);
  const auto consider = [&](const auto& line, const auto& shares, const T& gain) {
    if (gain < -2 * unit * game.half_range()) return;
    doubt =
        std::max<T>(doubt, std::min<T>(gain, T(0)) + unit * (line.array() - centred.centre).abs().matrix().dot(shares));
  };
  if (half_scale < game.half_range()) {
    for (Index i = 0; i < rows; ++i)
      consider(payoff.row(i).transpose(), z.tail(payoff.cols()), -game.sign() * (centred.by_row[i] - centred.value));
    for (Index j = 0; j < payoff.cols(); ++j)
      consider(payoff.col(j), z.head(rows), game.sign() * (centred.by_column[j] - centred.value));
  }
  const T from_reading = game.source() ? T(epsilon<T>() * abs(centred.centre)) : T(0);
  return {centred.gap / half_scale / 2, unit + (doubt + from_reading) / half_scale};
}

}  // namespace halpern::detail
