#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>

#include "halpern/families/tree/treeplex.hpp"

namespace halpern {

/// Who moves at a node of a game tree; at a leaf, nobody. The first player maximises.
enum class Mover : std::uint8_t { first, second, chance, nobody };

namespace detail {

/// A game tree without its numbers. Nodes come in the order of a depth-first walk, each before its children.
class TreeShape {
 public:
  struct Node {
    Mover mover;
    Index parent;  ///< −1 at the root
    Index move;    ///< which of the parent's moves leads here
    Index end;     ///< the node after its last descendant; a child's is its next sibling
    /// A player's first sequence here; or the place among the tree's numbers of the first probability, or the payoff.
    Index first;
    std::array<Index, 2> sequences;  ///< each player's, on the way here
  };

  /// Appends the next node. `set` counts only for a player. Throws InputError if the tree is complete, or if the set's
  /// nodes differ in their actions or in what the player did before.
  void add(Mover mover, Index moves, Index set = 0);

  [[nodiscard]] bool complete() const { return !nodes_.empty() && open_.empty(); }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::array<Treeplex, 2>& players() const { return players_; }
  /// The number that each of a player's information sets was given, in the treeplex's order.
  [[nodiscard]] const std::vector<Index>& set_numbers(int player) const { return set_numbers_[player]; }
  /// Whether every information set is one node.
  [[nodiscard]] bool perfect_information() const { return perfect_information_; }
  /// Whether a reader saw that every leaf which chance can reach pays the same. Rounded payoffs cannot show that.
  [[nodiscard]] bool has_one_payoff() const { return has_one_payoff_; }
  void set_one_payoff(bool has_one) { has_one_payoff_ = has_one; }

 private:
  struct Open {
    Index node;
    Index next_move;
    Index moves;
  };

  Index first_sequence(int player, Index set, Index moves, Index parent);

  std::vector<Node> nodes_;
  std::vector<Open> open_;  // the path to the next node
  std::array<Treeplex, 2> players_;
  std::array<std::vector<Index>, 2> set_numbers_;
  std::array<std::unordered_map<Index, Index>, 2> place_of_set_;
  Index numbers_ = 0;
  bool perfect_information_ = true;
  bool has_one_payoff_ = false;
};

}  // namespace detail

/// A two-player constant-sum game in extensive form, with perfect recall. Add the root, then the whole subtree of its
/// first move, then that of its second, and so on. Each function throws InputError for a node that does not fit.
template <class Number>
class GameTree {
 public:
  GameTree() = default;
  /// Internal.
  GameTree(detail::TreeShape shape, std::vector<Number> numbers)
      : shape_(std::move(shape)), numbers_(std::move(numbers)) {}

  /// The nodes that a player cannot tell apart have the same `information_set`, which is any number.
  void add_decision(Mover player, Index information_set, Index actions) {
    if (player != Mover::first && player != Mover::second) throw InputError("only a player makes a decision");
    shape_.add(player, actions, information_set);
  }
  void add_chance(const std::vector<Number>& probabilities) {
    shape_.add(Mover::chance, std::ssize(probabilities));
    numbers_.insert(numbers_.end(), probabilities.begin(), probabilities.end());
  }
  /// The payoff is the first player's.
  void add_leaf(const Number& payoff) {
    shape_.add(Mover::nobody, 0);
    numbers_.push_back(payoff);
  }

  // The rest is internal.
  [[nodiscard]] const detail::TreeShape& shape() const { return shape_; }
  [[nodiscard]] const std::vector<Number>& numbers() const { return numbers_; }
  /// Of the move to a node, if chance makes it; else null.
  [[nodiscard]] const Number* probability(const detail::TreeShape::Node& node) const {
    if (node.parent < 0 || shape_.nodes()[node.parent].mover != Mover::chance) return nullptr;
    return &numbers_[shape_.nodes()[node.parent].first + node.move];
  }

 private:
  detail::TreeShape shape_;
  std::vector<Number> numbers_;
};

}  // namespace halpern
