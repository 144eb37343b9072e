#pragma once

#include "halpern/families/game/game_lines.hpp"
#include "halpern/families/game/game_oracles.hpp"
#include "halpern/families/game/game_steps.hpp"
#include "halpern/kernels/aligned_array.hpp"
#include "halpern/kernels/kernel_run.hpp"

namespace halpern::detail {

/// A matrix game in double with a row-and-column oracle: one fused vector pass for each player, then its projection.
class GameRun final : public KernelRun<double> {
 public:
  GameRun(const RowColumnOracle<double>& oracle, const KernelSettings<double>& settings);

  void advance(Steps count) override;
  [[nodiscard]] std::string kernel() const override { return "game-" + instruction_set(); }
  [[nodiscard]] Steps state_period() const override { return StepBatch::most; }

 private:
  [[nodiscard]] View coordinate(Index i) const override;
  void load(const ViewOf& view_of) override;

  void lay_out(int player, Index size, Index opponent_size);
  void note_anchors();
  /// Readies the next steps, of which it returns how many can be taken at once.
  Steps begin_batch(Steps most);
  void draw_batch(Steps count);

  const RowColumnOracle<double>* oracle_;
  std::array<AlignedArray, 2> vectors_;
  /// Until this step, the sampled row is gathered from the matrix, to where all of `gathered_starts_` point.
  Steps gathers_until_;
  std::vector<const double*> gathered_starts_;
  AlignedArray gathered_;
  GameInPlay game_;
};

}  // namespace halpern::detail
