#pragma once

#include "halpern/families/tree/treeplex.hpp"
#include "halpern/parallel/grace_period.hpp"

namespace halpern::detail {

/// Projection onto a treeplex, by policy iteration on the set of sequences that are played.
///
/// Problem:    min Σ weight_s (x_s − target_s)² / 2 over the treeplex.
/// Recurrence: once the played set is fixed, the marginal cost of flow into a sequence's subtree is linear in the flow.
///             A pass up finds those lines. A pass down divides each set's flow so that the marginal costs of the
///             actions that get any are level, which gives the next played set.
/// Guarantee:  the true marginal costs are concave, and each is the least of its lines. So a round that changes the
///             played set lowers the marginal cost at the root, no set comes twice, and the last round is exact.
template <Scalar T>
class TreeplexProjection {
 public:
  /// The treeplex must outlive it.
  TreeplexProjection(const Treeplex& treeplex, std::vector<T> weights)
      : treeplex_(&treeplex), weights_(std::move(weights)), level_(weights_.size()), yield_(weights_.size()) {}

  /// The positive entries of x are a guess of the played set. From a nearby projection's, one round is usual.
  void operator()(std::span<const T> target, std::span<T> x) {
    x[0] = T(1);
    for (const auto& set : treeplex_->sets()) {
      if (!(x[set.parent] > 0)) std::fill(x.begin() + set.first, x.begin() + set.end, T(0));
    }
    for (Index round = 1;; ++round) {
      throw_if_overdue(treeplex_->size());
      find_lines(target, x);
      Change change;
      for (const auto& set : treeplex_->sets()) {
        if (x[set.parent] > 0) {
          divide_flow(set, x, change);
          continue;
        }
        for (Index a = set.first; a < set.end; ++a) {
          if (x[a] > 0) change.in_played_set = true;
          x[a] = T(0);
        }
      }
      // At a tie, rounding can empty and fill a subtree for ever. Its size is not known, so the allowance for it grows.
      const T allowance = rounding_ * T(round) * T(round) * T(round);
      if (!change.in_played_set || (round > 1 && !(change.largest_move > allowance)) || allowance > 1) return;
    }
  }

 private:
  using Set = Treeplex::InformationSet;

  /// What a round has done.
  struct Change {
    bool in_played_set = false;
    T largest_move{0};
  };

  [[nodiscard]] Index cheapest(const Set& set) const {
    return std::min_element(level_.begin() + set.first, level_.begin() + set.end) - level_.begin();
  }

  /// The marginal cost of a flow t into sequence s becomes level_s + t / yield_s.
  void find_lines(std::span<const T> target, std::span<const T> x) {
    for (Index s = 0; s < treeplex_->size(); ++s) {
      level_[s] = -weights_[s] * target[s];
      yield_[s] = weights_[s];  // its inverse, until the sequence's own set is reached
    }
    for (const Set& set : treeplex_->sets() | boost::adaptors::reversed) {
      const Index best = cheapest(set);
      T yield(0);
      T excess(0);
      for (Index a = set.first; a < set.end; ++a) {
        yield_[a] = 1 / yield_[a];
        if (!(x[a] > 0)) continue;
        yield += yield_[a];
        excess += yield_[a] * (level_[a] - level_[best]);
      }
      const T slope = 1 / (yield > 0 ? yield : yield_[best]);
      level_[set.parent] += level_[best] + excess * slope;
      yield_[set.parent] += slope;
    }
  }

  /// Prices are taken from the cheapest action's level, so that a flow far smaller than the levels keeps its digits.
  void divide_flow(const Set& set, std::span<T> x, Change& change) const {
    const T& flow = x[set.parent];
    const T& base = level_[cheapest(set)];
    const auto price_among = [&](auto chosen) {
      T yield(0);
      T total = flow;
      for (Index a = set.first; a < set.end; ++a) {
        if (!chosen(a)) continue;
        yield += yield_[a];
        total += yield_[a] * (level_[a] - base);
      }
      return yield > 0 ? T(total / yield) : infinity<T>();
    };
    // Any choice of actions gives a price that is too high, and those below that price give a better one.
    T price = price_among([&](Index a) { return x[a] > 0; });
    bool settled = true;
    for (Index a = set.first; a < set.end; ++a) settled = settled && (x[a] > 0) == (level_[a] - base < price);
    while (!settled) {
      const T lower = price_among([&](Index a) { return level_[a] - base <= price; });
      settled = !(lower < price);
      if (!settled) price = lower;
    }

    const T noise = rounding_ * (abs(base) + price);
    for (Index a = set.first; a < set.end; ++a) {
      const T margin = price - (level_[a] - base);
      if (x[a] > 0 ? margin < -noise : margin > noise) change.in_played_set = true;
      T share = margin > 0 ? T(margin * yield_[a]) : T(0);
      change.largest_move = std::max<T>(change.largest_move, abs(share - x[a]));
      x[a] = std::move(share);
    }
  }

  const Treeplex* treeplex_;
  std::vector<T> weights_;
  std::vector<T> level_;
  std::vector<T> yield_;
  T rounding_ = 8 * epsilon<T>();
};

}  // namespace halpern::detail
