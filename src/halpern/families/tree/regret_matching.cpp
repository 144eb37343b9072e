#include "halpern/families/tree/regret_matching.hpp"

namespace halpern::detail {

RegretMatching::RegretMatching(const SequenceForm<double>& form, bool predictive)
    : form_(form),
      predictive_(predictive),
      behavior_(Vector<double>::Zero(form.size())),
      z_(behavior_),
      regrets_(behavior_),
      sum_(behavior_),
      gains_(behavior_) {
  for (const int player : {0, 1}) to_behavior(form.players()[player], form.part(behavior_, player));
  normalize(form.players(), z_);
}

void RegretMatching::step() {
  ++steps_;
  update(0);
  update(1);
  sum_ += square(steps_) * z_;
}

void RegretMatching::update(int player) {
  const auto& sets = form_.players()[player].sets();
  const std::span<double> gains = form_.part(gains_, player);
  const std::span<double> behavior = form_.part(behavior_, player);
  const std::span<double> regrets = form_.part(regrets_, player);
  form_.gains(player, form_.part(z_, 1 - player), gains);
  for (const auto& set : sets | boost::adaptors::reversed) {
    double value = 0;
    for (Index a = set.first; a < set.end; ++a) value += behavior[a] * gains[a];
    double total = 0;
    for (Index a = set.first; a < set.end; ++a) {
      const double regret = gains[a] - value;
      regrets[a] = std::max(regrets[a] + regret, 0.0);
      total += behavior[a] = predictive_ ? std::max(regrets[a] + regret, 0.0) : regrets[a];
    }
    const double uniform = total > 0 ? 0 : 1 / static_cast<double>(set.end - set.first);
    for (Index a = set.first; a < set.end; ++a) behavior[a] = total > 0 ? behavior[a] / total : uniform;
    gains[set.parent] += value;
  }
  const std::span<double> x = form_.part(z_, player);
  for (const auto& set : sets) {
    for (Index a = set.first; a < set.end; ++a) x[a] = x[set.parent] * behavior[a];
  }
}

Vector<double> RegretMatching::average() const {
  Vector<double> mean = sum_;
  normalize(form_.players(), mean);
  return mean;
}

}  // namespace halpern::detail
