#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "halpern/prox/factors.hpp"

namespace halpern::detail {

/// For an oracle that is affine in z: how likely a sample is to respond how strongly, in one block of r, to a move in
/// another. Samples that are too rare to have been measured can then be allowed for.
class Overshoots {
 public:
  using Blocks = std::pair<std::size_t, std::size_t>;  ///< the one that moves, and the one that responds

  Overshoots() = default;
  template <Scalar T>
  explicit Overshoots(const Regularizer<T>& r) {
    for (const Factor<T>& factor : factors_of(r)) firsts_.push_back(factor.first);
  }

  /// Adds a sample that reads coordinate `read`. `for_each_gain(visit)` calls visit(i, gain) in the order of i.
  template <class ForEachGain>
  void add(double chance, Index read, const ForEachGain& for_each_gain) {
    Blocks blocks{block_of(read), 0};
    double squares = 0;
    for_each_gain([&](Index i, double gain) {
      const std::size_t block = block_of(i);
      if (block != blocks.second) count(blocks, chance, std::exchange(squares, 0));
      blocks.second = block;
      squares += gain * gain;
    });
    count(blocks, chance, squares);
  }

  /// Several samples may be strong in one direction of coordinate i's block, and be all that is known of it.
  void add_direction(Index i, double gain) {
    double& largest = gains_[{block_of(i), block_of(i)}].of_a_direction;
    if (isfinite(gain)) largest = std::max(largest, gain);
  }

  /// In the mean of so many samples a gain is that much smaller, and that much more likely.
  [[nodiscard]] Overshoots in_batches(Index size) && {
    batch_ *= static_cast<double>(size);
    return std::move(*this);
  }

  /// Calls visit(blocks, H) with the least H, as the geometric mean of the two blocks', for a step of 1/(H √time).
  ///
  /// A sample whose gain is over 2/step overshoots, and multiplies the estimate. So the chance of that is kept below
  /// 1/time. Until the strongest sample has had time to come a few times, H is also half its share of Λ, and the step
  /// that this leaves is then the longest. And in a direction that only rare samples show, nothing would take an
  /// overshoot back, so there is none. Heuristic.
  template <class Visit>
  void for_each_least_H(double time, const Visit& visit) const {
    for (const auto& [blocks, gains] : gains_) {
      double gain = 1.5 * gains.of_a_direction;
      double chance = 0;
      for (const auto& [exponent, bin] : gains.bins) {
        chance += bin.chance * batch_;
        if (chance * time <= 1) continue;
        gain = std::max(gain, bin.gain / 2);
        break;
      }
      constexpr double few = 8;
      const double times_come = std::max(few, gains.strongest.chance * batch_ * time);
      const double for_strongest = 0.5 * gains.strongest.Lambda() * std::sqrt(few / times_come / batch_);
      visit(blocks, std::max(gain / batch_ / std::sqrt(time), for_strongest));
    }
  }

 private:
  struct Event {
    double chance = 0;
    double gain = 0;

    [[nodiscard]] double Lambda() const { return std::sqrt(chance) * gain; }
  };

  struct Gains {
    std::map<int, Event, std::greater<>> bins;  ///< by the exponent of the squared gain, each with its largest
    Event strongest;
    double of_a_direction = 0;
  };

  [[nodiscard]] std::size_t block_of(Index i) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(firsts_, i) - firsts_.begin() - 1);
  }

  void count(const Blocks& blocks, double chance, double squared_gain) {
    if (squared_gain == 0 || !isfinite(squared_gain)) return;
    const Event sample{chance, std::sqrt(squared_gain)};
    Gains& gains = gains_[blocks];
    Event& bin = gains.bins[std::ilogb(squared_gain)];
    bin = {bin.chance + chance, std::max(bin.gain, sample.gain)};
    if (sample.Lambda() > gains.strongest.Lambda()) gains.strongest = sample;
  }

  std::vector<Index> firsts_;
  std::map<Blocks, Gains> gains_;
  double batch_ = 1;
};

}  // namespace halpern::detail
