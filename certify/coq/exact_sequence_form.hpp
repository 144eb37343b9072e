#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "halpern/families/tree/game_tree.hpp"

namespace halpern::detail {

/// A game tree as max_x min_y xᵀAy, without rounding.
class ExactSequenceForm {
 public:
  /// This and `secured` throw InputError if their numbers pass an AnswerBudget.
  explicit ExactSequenceForm(const GameTree<Rational>& tree);

  [[nodiscard]] const Treeplex& strategies(int player) const { return players_[player]; }
  /// By the first player's sequence, then the second's.
  [[nodiscard]] const std::map<std::pair<Index, Index>, Rational>& payoffs() const { return payoffs_; }

  /// The sequence form of a player's probabilities, over a denominator of at most so many bits. It is exactly a
  /// strategy, and exactly the given one if that is short enough.
  [[nodiscard]] std::vector<Rational> plan(int player, std::span<const Rational> behavior, mp_bitcnt_t bits) const;

  /// The least that a plan gets its player: in the whole game, and then from each of the other's information sets on.
  /// The second player gets −xᵀAy.
  [[nodiscard]] std::vector<Rational> secured(int player, std::span<const Rational> plan) const;

 private:
  std::array<Treeplex, 2> players_;
  std::map<std::pair<Index, Index>, Rational> payoffs_;
  std::size_t longest_number_ = 0;  // in bytes
};

}  // namespace halpern::detail
