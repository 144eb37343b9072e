#pragma once

#include "halpern/families/game/game_oracles.hpp"
#include "halpern/kernels/kernel_run.hpp"

namespace halpern::detail {

/// A matrix game in MPFR, where the cost is the number of multiplications. The scalars are folded together, `storm`'s
/// two calls share one pass, and a uniform anchor is left out because the projection ignores a common shift.
class PreciseGameRun final : public KernelRun<BigFloat> {
 public:
  PreciseGameRun(const RowColumnOracle<BigFloat>& oracle, const KernelSettings<BigFloat>& settings);

  void advance(Steps count) override;
  [[nodiscard]] std::string kernel() const override { return "game-mpfr"; }

 private:
  struct Player {
    Index first;
    Index size;
    Index line_stride;  ///< between the entries that this player sees of one of the opponent's actions
    bool uniform_anchor = false;
    Vector<BigFloat> line_squares{};  ///< for `adaptive`: the Spread of each weighted line that this player sees
  };

  [[nodiscard]] View coordinate(Index i) const override { return {z_[i], previous_[i], v_[i], anchor_[i]}; }
  void load(const ViewOf& view_of) override;

  void note_uniform_anchors();
  /// Of a line that the player sees: on the face that holds its last two strategies, or on all its actions.
  [[nodiscard]] BigFloat spread(const Player& player, const BigFloat* line, bool on_face) const;
  /// For `adaptive`. The opponent's `action` and its `weight` scale the line that the player sees.
  void add_to_tally(std::size_t player, const BigFloat* line, Index action, const BigFloat& weight);
  /// Writes the player's next strategy over its previous one.
  void move(std::size_t number, const BigFloat* line, const BigFloat& factor, const StepWeights<BigFloat>& weights);

  const RowColumnOracle<BigFloat>* oracle_;
  std::array<Player, 2> players_;
  Vector<BigFloat> z_;
  Vector<BigFloat> previous_;
  Vector<BigFloat> v_;
  Vector<BigFloat> anchor_;
  BigFloat product_;
};

}  // namespace halpern::detail
