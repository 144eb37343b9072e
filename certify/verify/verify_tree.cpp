#include "certify/verify/exact_sets.hpp"

namespace halpern::detail {
namespace {

/// What a best response gets, as a bound from one side.
///
/// The payoffs are moved into [0, 1], so the result grows with every product and sum on the way. They are exact while
/// they are short. A long one, as in a deep tree, is rounded to a multiple of 2^−bits, always in one direction.
class ResponseBound {
 public:
  ResponseBound(const GameTree<Rational>& tree, mp_bitcnt_t bits, bool upward)
      : tree_(tree), bits_(bits), upward_(upward) {}

  [[nodiscard]] bool is_exact() const { return exact_; }

  /// Against the opponent's probabilities, by sequence. The player's payoff at a leaf is (payoff − worst) / span.
  Rational operator()(int player, ExactPoint opponent, const Rational& worst, const Rational& span) {
    const std::vector<TreeShape::Node>& nodes = tree_.shape().nodes();
    const Treeplex& own = tree_.shape().players()[player];
    std::vector<Rational> gains(own.size());
    std::vector<std::pair<Index, Rational>> path{{-1, 1}};  // with the probability that the others play to the node
    for (Index k = 0; k < std::ssize(nodes);) {
      const TreeShape::Node& node = nodes[k];
      while (path.back().first != node.parent) path.pop_back();
      const Rational* probability = tree_.probability(node);
      if (k > 0 && static_cast<int>(nodes[node.parent].mover) == 1 - player)
        probability = &opponent[node.sequences[1 - player]];
      if (probability && *probability == 0) {
        k = node.end;
        continue;
      }
      Rational reach = path.back().second;
      if (probability) shorten(reach *= *probability);
      if (node.mover == Mover::nobody)
        shorten(gains[node.sequences[player]] += reach * ((tree_.numbers()[node.first] - worst) / span));
      path.emplace_back(k++, std::move(reach));
    }
    for (const auto& set : own.sets() | boost::adaptors::reversed)
      shorten(gains[set.parent] += *std::max_element(gains.begin() + set.first, gains.begin() + set.end));
    return gains[0];
  }

 private:
  void shorten(Rational& value) {
    if (mpz_sizeinbase(value.get_den_mpz_t(), 2) <= bits_ + 1) return;
    mpz_class whole = value.get_num() << bits_;
    (upward_ ? mpz_cdiv_q : mpz_fdiv_q)(whole.get_mpz_t(), whole.get_mpz_t(), value.get_den_mpz_t());
    value = Rational(whole) >> bits_;
    exact_ = false;
  }

  const GameTree<Rational>& tree_;
  mp_bitcnt_t bits_;
  bool upward_;
  bool exact_ = true;
};

/// Makes x each action's probability. It is given as that already, or in sequence form.
void repair_strategy(const PlayerLabels& player, bool is_behavior, Index offset, std::span<Rational> x,
                     Repair& repair) {
  const std::vector<Rational> given(x.begin(), x.end());
  to_behavior(player.treeplex, x);
  record_move(repair, offset, 1 - given[0], 1);
  for (const auto& set : player.treeplex.sets()) {
    const Rational total = is_behavior ? 1 : given[set.parent];
    for (Index a = set.first; a < set.end; ++a) record_move(repair, offset + a, total * x[a] - given[a], 1);
  }
}

}  // namespace

Verification verify(const TreeData<Rational>& game, StatedPoint point, const Rational& L) {
  const bool is_behavior = !point.behavior.empty();
  const std::span<Rational> z = is_behavior ? point.behavior : point.z;
  const Index rows = game.labels.players[0].treeplex.size();
  const std::array<std::span<Rational>, 2> strategies{z.first(rows), z.subspan(rows)};
  Verification result;
  for (const int player : {0, 1})
    repair_strategy(game.labels.players[player], is_behavior, player * rows, strategies[player], result.repair);
  result.witnesses = {{strategies[0].begin(), strategies[0].end()}, {strategies[1].begin(), strategies[1].end()}};

  std::optional<Rational> least;
  std::optional<Rational> most;
  std::size_t payoff_bits = 0;
  for (const TreeShape::Node& node : game.tree.shape().nodes()) {
    if (node.mover != Mover::nobody) continue;
    const Rational& payoff = game.tree.numbers()[node.first];
    if (!least || payoff < *least) least = payoff;
    if (!most || payoff > *most) most = payoff;
    payoff_bits =
        std::max(payoff_bits, mpz_sizeinbase(payoff.get_num_mpz_t(), 2) + mpz_sizeinbase(payoff.get_den_mpz_t(), 2));
  }
  const Rational range = *most > *least ? Rational(*most - *least) : Rational(1);
  const mp_bitcnt_t bits = 512 + 2 * payoff_bits + 8 * static_cast<mp_bitcnt_t>(point.digits);

  // The first player's payoff when one of the two plays a best response.
  const auto against_best = [&](int player) -> Enclosure {
    const Rational& worst = player == 0 ? *least : *most;
    const Rational span = player == 0 ? range : Rational(-range);
    ResponseBound below(game.tree, bits, false);
    const Rational low = below(player, strategies[1 - player], worst, span);
    const Rational high =
        below.is_exact() ? low : ResponseBound(game.tree, bits, true)(player, strategies[1 - player], worst, span);
    return {worst + span * (player == 0 ? low : high), worst + span * (player == 0 ? high : low)};
  };
  const Enclosure at_most = against_best(0);
  const Enclosure at_least = against_best(1);
  result.objective = {at_least.lower, at_most.upper};
  result.gap = {std::max<Rational>(*at_most.lower - *at_least.upper, 0), *at_most.upper - *at_least.lower};
  // With p the projection of z − g/L, the gap is at least ⟨g, z − p⟩ ≥ L ‖z − p‖².
  result.residual = {0, root_of(L * *result.gap.upper, point.digits).upper};
  return result;
}

}  // namespace halpern::detail
