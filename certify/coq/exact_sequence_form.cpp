#include "certify/coq/exact_sequence_form.hpp"

#include <algorithm>

#include "certify/coq/answer_budget.hpp"

namespace halpern::detail {
namespace {

/// Absent if the common denominator passes so many bits.
std::optional<std::vector<Rational>> exact_plan(const Treeplex& treeplex, std::span<const Rational> behavior,
                                                mp_bitcnt_t bits) {
  std::vector<Rational> plan(behavior.size());
  plan[0] = 1;
  mpz_class denominator = 1;
  for (const auto& set : treeplex.sets()) {
    for (Index a = set.first; a < set.end; ++a) {
      plan[a] = plan[set.parent] * behavior[a];
      denominator = lcm(denominator, plan[a].get_den());
    }
    if (mpz_sizeinbase(denominator.get_mpz_t(), 2) > bits) return std::nullopt;
  }
  return plan;
}

}  // namespace

ExactSequenceForm::ExactSequenceForm(const GameTree<Rational>& tree) : players_(tree.shape().players()) {
  const std::vector<TreeShape::Node>& nodes = tree.shape().nodes();
  for (const Rational& number : tree.numbers()) longest_number_ = std::max(longest_number_, bytes_of(number));
  AnswerBudget budget(longest_number_);
  std::vector<Rational> by_chance(nodes.size());
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const TreeShape::Node& node = nodes[k];
    by_chance[k] = node.parent < 0 ? Rational(1) : by_chance[node.parent];
    if (const Rational* probability = tree.probability(node)) by_chance[k] *= *probability;
    budget.charge(by_chance[k]);
    if (node.mover != Mover::nobody) continue;
    budget.charge(payoffs_[{node.sequences[0], node.sequences[1]}] += by_chance[k] * tree.numbers()[node.first]);
  }
}

std::vector<Rational> ExactSequenceForm::plan(int player, std::span<const Rational> behavior, mp_bitcnt_t bits) const {
  if (auto exact = exact_plan(players_[player], behavior, bits)) return std::move(*exact);
  std::vector<Rational> plan(behavior.size());
  plan[0] = 1;
  for (const auto& set : players_[player].sets()) {
    // Each action's share is rounded down, and the likeliest takes what is left.
    Rational left = plan[set.parent];
    for (Index a = set.first; a < set.end; ++a) {
      plan[a] = Rational(mpz_class(Rational((plan[set.parent] * behavior[a]) << bits))) >> bits;
      left -= plan[a];
    }
    plan[std::max_element(behavior.begin() + set.first, behavior.begin() + set.end) - behavior.begin()] += left;
  }
  return plan;
}

std::vector<Rational> ExactSequenceForm::secured(int player, std::span<const Rational> plan) const {
  const Treeplex& other = players_[1 - player];
  std::size_t longest_share = 0;
  for (const Rational& share : plan) longest_share = std::max(longest_share, bytes_of(share));
  AnswerBudget budget(longest_number_ + longest_share);
  std::vector<Rational> gains(other.size());
  for (const auto& [place, payoff] : payoffs_) {
    if (player == 0) {
      budget.charge(gains[place.second] += payoff * plan[place.first]);
    } else {
      budget.charge(gains[place.first] -= payoff * plan[place.second]);
    }
  }
  std::vector<Rational> values(1 + other.sets().size());
  for (std::size_t k = other.sets().size(); k > 0; --k) {
    const auto& set = other.sets()[k - 1];
    values[k] = *std::min_element(gains.begin() + set.first, gains.begin() + set.end);
    budget.charge(gains[set.parent] += values[k]);
  }
  values[0] = gains[0];
  return values;
}

}  // namespace halpern::detail
