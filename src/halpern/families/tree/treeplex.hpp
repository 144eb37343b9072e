#pragma once

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>  // Clang 14 cannot compile the standard views
#include <span>
#include <string>
#include <vector>

#include "halpern/error.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern {

/// One player's decisions in a game tree. A sequence is a list of that player's own actions; number 0 is the empty one.
/// A strategy in sequence form gives each sequence the product of its actions' probabilities: x₀ = 1, x ≥ 0, and at
/// each information set the actions' sequences add up to the sequence that leads there.
class Treeplex {
 public:
  /// Its actions are the sequences first, …, end − 1.
  struct InformationSet {
    Index parent;
    Index first;
    Index end;
  };

  /// Adds an information set that follows the sequence `parent`, and returns the sequence of its first action.
  Index add(Index parent, Index actions) {
    if (parent < 0 || parent >= size()) {
      throw InputError("the parent sequence is " + std::to_string(parent) + ", but must be from 0 to " +
                       std::to_string(size() - 1));
    }
    if (actions < 1) throw InputError("an information set needs at least one action");
    sets_.push_back({parent, size(), size() + actions});
    return sets_.back().first;
  }

  /// The number of sequences.
  [[nodiscard]] Index size() const { return sets_.empty() ? 1 : sets_.back().end; }
  /// Each comes after those that lead to it.
  [[nodiscard]] const std::vector<InformationSet>& sets() const { return sets_; }

 private:
  std::vector<InformationSet> sets_;
};

namespace detail {

/// In place, from weights to each action's probability at its information set. A set without weight is played
/// uniformly.
template <class N>
void to_behavior(const Treeplex& treeplex, std::span<N> x) {
  x[0] = N(1);
  for (const auto& set : treeplex.sets()) {
    N sum(0);
    for (Index a = set.first; a < set.end; ++a) {
      if (!(x[a] > 0)) x[a] = N(0);
      sum += x[a];
    }
    for (Index a = set.first; a < set.end; ++a) x[a] = sum > 0 ? N(x[a] / sum) : N(N(1) / N(set.end - set.first));
  }
}

/// In place, from those probabilities to the sequence form.
template <class N>
void to_sequence_form(const Treeplex& treeplex, std::span<N> x) {
  for (const auto& set : treeplex.sets()) {
    for (Index a = set.first; a < set.end; ++a) x[a] *= x[set.parent];
  }
}

/// Makes nonnegative weights a strategy. Unlike a projection, this keeps the zeros and the ratios.
template <class N>
void normalize(const Treeplex& treeplex, std::span<N> x) {
  to_behavior(treeplex, x);
  to_sequence_form(treeplex, x);
}

/// max ⟨gains, x⟩ over the treeplex: a best response. It uses the gains up.
template <class N>
N best_response(const Treeplex& treeplex, std::span<N> gains) {
  for (const auto& set : treeplex.sets() | boost::adaptors::reversed) {
    gains[set.parent] += *std::max_element(gains.begin() + set.first, gains.begin() + set.end);
  }
  return gains[0];
}

}  // namespace detail
}  // namespace halpern
