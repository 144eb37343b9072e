#pragma once

#include <mutex>

#include "halpern/families/game/matrix_game.hpp"
#include "halpern/kernels/kernel_source.hpp"
#include "halpern/linear/norms.hpp"
#include "halpern/problems/line_sampler.hpp"

namespace halpern::detail {

class GameLines;

/// The lines that each player sees, laid out for the kernel in double when they are first needed, and then shared by
/// all its runs.
class SharedLines {
 public:
  [[nodiscard]] const GameLines& of_player(int player, const Matrix<double>& payoff) const;

 private:
  mutable std::array<std::once_flag, 2> made_;
  mutable std::array<std::shared_ptr<const GameLines>, 2> lines_;
};

// In both, a sample's index is {row, column}: the column estimates x's part of G, and the row y's.

/// One row and one column, drawn independently of z.
template <Scalar T>
class RowColumnOracle final : public Oracle<T>, public KernelSource<T> {
 public:
  RowColumnOracle(const MatrixGame<T>& game, OracleKind kind)
      : RowColumnOracle(game, kind, line_norms(game.payoff())) {}

  [[nodiscard]] const MatrixGame<T>& game() const { return *game_; }
  [[nodiscard]] const LineSampler<T>& rows() const { return rows_; }
  [[nodiscard]] const LineSampler<T>& columns() const { return columns_; }
  [[nodiscard]] const SharedLines& lines() const { return lines_; }

  [[nodiscard]] std::string_view name() const override { return name_of(kind_); }
  [[nodiscard]] Constants<T> constants() const override;
  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& z) const override;
  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override;
  /// A sample reads a row and a column, so this many read the whole matrix.
  [[nodiscard]] std::optional<Index> terms() const override { return std::max(rows_.count(), columns_.count()); }
  [[nodiscard]] std::vector<Outcome<T>> outcomes(const Vector<T>& z) const override;
  [[nodiscard]] std::vector<Sample> covering_samples(const Vector<T>& /*z*/) const override {
    return each_row_and_column(rows_.possible(), columns_.possible());
  }

  [[nodiscard]] const KernelSource<T>* kernels() const override { return this; }
  [[nodiscard]] std::unique_ptr<Run<T>> tuned_run(const KernelSettings<T>& settings) const override;

 private:
  RowColumnOracle(const MatrixGame<T>& game, OracleKind kind, const LineNorms<T>& norms)
      : Oracle<T>(game), game_(&game), kind_(kind), rows_(norms.rows, kind), columns_(norms.columns, kind) {}

  const MatrixGame<T>* game_;
  OracleKind kind_;
  LineSampler<T> rows_;
  LineSampler<T> columns_;
  SharedLines lines_;
};

std::unique_ptr<Run<double>> game_run(const RowColumnOracle<double>& oracle, const KernelSettings<double>& settings);
std::unique_ptr<Run<BigFloat>> game_run(const RowColumnOracle<BigFloat>& oracle,
                                        const KernelSettings<BigFloat>& settings);

/// The actions that the players play. Its variance is bounded, but a sample is not Lipschitz in z, so it has no Λ.
template <Scalar T>
class PlayedOracle final : public Oracle<T> {
 public:
  explicit PlayedOracle(const MatrixGame<T>& game) : Oracle<T>(game), game_(&game) {}

  [[nodiscard]] std::string_view name() const override { return name_of(OracleKind::played); }
  [[nodiscard]] Constants<T> constants() const override;
  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& z) const override;
  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override;
  [[nodiscard]] std::vector<Outcome<T>> outcomes(const Vector<T>& z) const override;
  [[nodiscard]] std::vector<Sample> covering_samples(const Vector<T>& z) const override {
    std::array<std::vector<Index>, 2> played;
    const Index rows = game_->payoff().rows();
    for (Index i = 0; i < z.size(); ++i) {
      if (z[i] > 0) played[i < rows ? 0 : 1].push_back(i < rows ? i : i - rows);
    }
    return played[0].empty() || played[1].empty() ? std::vector<Sample>() : each_row_and_column(played[0], played[1]);
  }

 private:
  const MatrixGame<T>* game_;
};

}  // namespace halpern::detail
