#pragma once

#include "halpern/families/tree/tree_leaves.hpp"
#include "halpern/parallel/grace_period.hpp"

namespace halpern::detail {

/// Makes both halves of z strategies.
template <Scalar T>
void normalize(const std::array<Treeplex, 2>& players, Vector<T>& z) {
  normalize(players[0], view(z).first(players[0].size()));
  normalize(players[1], view(z).last(players[1].size()));
}

/// What both best responses get in all. It uses the gains up.
template <Scalar T>
T best_responses(const std::array<Treeplex, 2>& players, Vector<T>& gains) {
  return best_response(players[0], view(gains).first(players[0].size())) +
         best_response(players[1], view(gains).last(players[1].size()));
}

/// The play of the behaviour that a point stands for. Payoffs are taken from that of the likeliest leaf, which is exact
/// and near the value, so neither a common shift nor a huge payoff elsewhere costs digits.
template <Scalar T>
class TreePlay {
 public:
  /// The shape and the leaves must outlive it.
  TreePlay(const TreeShape& shape, const TreeLeaves<T>& leaves, Vector<T> z)
      : players_(shape.players()),
        has_one_payoff_(shape.has_one_payoff()),
        leaves_(leaves),
        z_(std::move(z)),
        gains_(Vector<T>::Zero(z_.size())) {
    require_size("the point", z_.size(), players_[0].size() + players_[1].size());
    throw_if_overdue(std::ssize(leaves.list));
    if (all_finite(z_)) normalize(players_, z_);
    centre_ = std::ranges::max(leaves.list, {}, [&](const Leaf& leaf) { return reach(leaf); }).payoff;
    for (const Leaf& leaf : leaves.list) {
      const T term = leaf.chance * (leaf.payoff - centre_);
      gains_[leaf.row] += term * z_[leaf.column];
      gains_[leaf.column] -= term * z_[leaf.row];
    }
    for (Index s = 0; s < players_[0].size(); ++s) value_ += gains_[s] * z_[s];
  }

  [[nodiscard]] T value() const { return centre_ + value_; }
  [[nodiscard]] T gap() const {
    Vector<T> gains = gains_;
    return std::max(best_responses(players_, gains), T(0));
  }

  struct Error {
    T measured;
    T rounding;  ///< of the arithmetic, and of the numbers when they were read
  };

  /// The gap over what is at stake: the mean distance of the payoff from the value. That is 0 where one payoff is sure,
  /// so the least step between payoffs is added, times the largest chance of a leaf with another payoff.
  [[nodiscard]] Error error(bool was_rounded) const {
    const auto has_choice = [](const Treeplex& player) { return player.size() > std::ssize(player.sets()) + 1; };
    if (has_one_payoff_ || std::ranges::none_of(players_, has_choice)) return {T(0), T(0)};
    T stake(0);
    T least_step = infinity<T>();
    T largest_chance(0);
    // Each gain at its largest. A reply's terms may be far above the stake, and count if they could make it the best.
    Vector<T> generous = gains_;
    const T unit = T(roundings()) * epsilon<T>();
    const T blur = was_rounded ? epsilon<T>() : T(0);
    for (const Leaf& leaf : leaves_.list) {
      const T step = abs(leaf.payoff - centre_);
      const T doubt = leaf.chance * (unit * step + blur * abs(leaf.payoff));
      generous[leaf.row] += doubt * z_[leaf.column];
      generous[leaf.column] += doubt * z_[leaf.row];
      stake += reach(leaf) * abs(leaf.payoff - centre_ - value_);
      if (step == 0) continue;
      least_step = std::min(least_step, step);
      largest_chance = std::max(largest_chance, leaf.chance);
    }
    // Payoffs that differ in the text may have been rounded to one number.
    if (isinf(least_step)) return {T(0), was_rounded && centre_ != 0 ? infinity<T>() : T(0)};
    const T scale = stake + least_step * largest_chance;
    const T measured = gap();
    const T at_most = best_responses(players_, generous);
    if (!(scale > 0) || !isfinite(scale + at_most)) return {T(0), infinity<T>()};
    return {measured / scale, std::max<T>(at_most - measured, T(0)) / scale + epsilon<T>()};
  }

 private:
  using Leaf = typename TreeLeaves<T>::Leaf;

  [[nodiscard]] T reach(const Leaf& leaf) const { return leaf.chance * z_[leaf.row] * z_[leaf.column]; }

  /// The most operations that a term goes through on its way into a best response: products down the tree, then the
  /// sums at each of the player's sequences on the way up.
  [[nodiscard]] Index roundings() const {
    std::vector<Index> sums(z_.size());
    for (const Leaf& leaf : leaves_.list) {
      ++sums[leaf.row];
      ++sums[leaf.column];
    }
    Index most = 0;
    std::span<Index> own = sums;
    for (const Treeplex& player : players_) {
      for (const auto& set : player.sets()) ++own[set.parent];
      for (const auto& set : player.sets()) {
        for (Index a = set.first; a < set.end; ++a) own[a] += own[set.parent] + set.end - set.first;
      }
      most += std::ranges::max(own.first(player.size()));
      own = own.subspan(player.size());
    }
    return most / 2 + leaves_.depth + 2;  // each errs by half of ε
  }

  const std::array<Treeplex, 2>& players_;
  bool has_one_payoff_;
  const TreeLeaves<T>& leaves_;
  Vector<T> z_;
  Vector<T> gains_;
  T centre_{0};
  T value_{0};
};

}  // namespace halpern::detail
