#pragma once

#include "halpern/methods/scaled/clock.hpp"

namespace halpern::detail::scaled {

/// The powers of Clock::weight.
inline constexpr int long_memory = 2;
inline constexpr int middle_memory = 4;
inline constexpr int short_memory = 8;
inline constexpr int brief_memory = 16;

/// Squares, in the Metric, of what one step saw.
template <Scalar T>
struct Seen {
  T change{};     ///< g(z_t) − g(z_{t−1}), on one sample
  T move{};       ///< z_t − z_{t−1}
  T curvature{};  ///< no square, but the inner product of those two
};

/// Squares, in the Metric, of the distances from z_t.
template <Scalar T>
struct Spacing {
  T to_anchor;
  T to_average;
  T to_start;
};

/// The numbers of a step, from a few running means. Every rule is a heuristic, whose constants were chosen on the
/// problems of bench/adaptive. None compares a number with a constant that has units.
template <Scalar T>
struct Pacing {
  T step{};       ///< the factor on P v
  T pull{};       ///< toward the anchor
  T renewal{};    ///< α: how much of its memory the estimate gives up
  T averaging{};  ///< the newest point's weight in the average

  // Running means of the squares.
  T size{};  ///< of a sample
  T peak{};  ///< not a mean, but the largest recent size
  Seen<T> recent{};
  T long_change{};
  T long_move{};
  T jitter{};  ///< Spacing::to_anchor
  T lag{};     ///< Spacing::to_average
  T reach{};   ///< the last Spacing::to_start

  /// Below this share of an informative sample's usual size, a sample teaches nothing.
  static T negligible() { return T(1) / 100; }

  /// The weight of a sample of this size. One outlier is cut down to little more than the recent peak. It raises that
  /// peak, so large samples that keep coming are soon taken whole, and the answer is not biased for long.
  [[nodiscard]] T weight_of(const T& sample_size) const {
    constexpr int allowance = 30;
    return sample_size > allowance * peak ? T(sqrt(allowance * peak / sample_size)) : T(1);
  }

  [[nodiscard]] bool is_informative(const T& sample_size, const Seen<T>& seen, const T& share) const {
    return sample_size >= size * std::min<T>(negligible() / share, T(1) / 2) ||
           ratio(seen.change, seen.move) * share > negligible() * ratio(recent.change, recent.move);
  }

  void add_size(const Clock<T>& clock, const T& sample_size) {
    peak = std::max<T>(peak * (1 - clock.weight(middle_memory)), sample_size);
    blend(size, clock.weight(short_memory), sample_size);
  }

  /// `since` counts the samples since the last call.
  void add_seen(const Clock<T>& clock, Steps since, const Seen<T>& seen) {
    const T weight = clock.weight(short_memory, since);
    blend(recent.change, weight, seen.change);
    blend(recent.move, weight, seen.move);
    blend(recent.curvature, weight, seen.curvature);
    const T long_weight = clock.weight(long_memory, since);
    blend(long_change, long_weight, seen.change);
    blend(long_move, long_weight, seen.move);

    // A Kalman gain weighs the noise that tracking adds against that of a fresh sample. At kinks it nears 1, which is
    // descent-ascent. Kinks may also be too rare to have been seen, so the memory ends before the point has gone far.
    const T count(clock.informative);
    const T kalman = 3 * sqrt(ratio<T>(stiffness() * recent.move, size));
    const T travel = 3 * sqrt(ratio(seen.move, reach)) / 10;
    renewal = std::min<T>(T(1), clock.share() * (1 / (count + 1) + pow(count, T(-2) / 3) / 2) + kalman + travel);
  }

  /// `last_move` is Seen::move. Unless the two evaluations share their sample, the change means nothing.
  void choose(const Clock<T>& clock, Steps since, const Spacing<T>& spacing, const T& last_move, bool shared) {
    const T weight = clock.weight(brief_memory, since);
    blend(jitter, weight, spacing.to_anchor);
    blend(lag, weight, spacing.to_average);
    reach = spacing.to_start;

    // Long steps across kinks bias the average, so there it forgets the early ones sooner. And it keeps within twice
    // the jitter of the point, so that it does not hold back one that converges fast.
    averaging = clock.weight(2 + std::min<T>(8 * renewal, T(2)));
    if (lag > 4 * jitter) {
      const T haste = std::min<T>(T(1), 2 * clock.weight(brief_memory));
      averaging = std::max<T>(averaging, haste * (1 - 2 * sqrt(jitter / lag)));
    }

    const T wanted = std::max<T>(shared ? smooth_step(clock) : T(0), rough_step(clock, since));
    step = std::min<T>(wanted, longest_step(clock, last_move));

    // The pull is there to damp rotations. Where the curvature does that, it would only slow the point down.
    pull = (6 - 11 * dissipation() / 2) * clock.share() / T(clock.informative + 8);
  }

  /// How much of the energy that a step adds is taken out by the curvature: 0 in a rotation, and 1 in most
  /// minimisation.
  [[nodiscard]] T dissipation() const {
    return std::clamp<T>(2 * ratio<T>(recent.curvature, step * recent.change), T(0), T(1));
  }

  template <class Self, class Visit>
  static void for_each_field(Self& self, Visit& visit) {
    visit("step", self.step);
    visit("pull", self.pull);
    visit("renewal", self.renewal);
    visit("averaging", self.averaging);
    visit("size", self.size);
    visit("peak", self.peak);
    visit("change", self.recent.change);
    visit("move", self.recent.move);
    visit("curvature", self.recent.curvature);
    visit("long_change", self.long_change);
    visit("long_move", self.long_move);
    visit("jitter", self.jitter);
    visit("lag", self.lag);
    visit("reach", self.reach);
  }

 private:
  /// Λ² along the path. The long memory keeps it from falling between rare events.
  [[nodiscard]] T stiffness() const {
    return std::max(ratio(recent.change, recent.move), ratio(long_change, long_move));
  }

  /// The step with which a sample would cross the distance gone so far.
  [[nodiscard]] T crossing_step(const Clock<T>& clock) const { return sqrt(ratio<T>(reach * clock.share(), size)); }

  /// `storm`'s 1/(Λ √t), which a rotation needs, and a part of the constant step that a cocoercive G allows.
  [[nodiscard]] T smooth_step(const Clock<T>& clock) const {
    const T Lambda2 = stiffness();
    if (Lambda2 == 0) return infinity<T>();
    const T curvature = std::max<T>(ratio(recent.curvature, recent.move), T(0));
    return 7 * sqrt(clock.share() / (Lambda2 * T(clock.informative + 3))) / 5 + curvature / Lambda2 / 10;
  }

  /// At a kink Λ grows as the steps shrink, so the smooth step would freeze. This is the subgradient method's
  /// distance/(size √t) instead, and less if a move takes too many samples across their kinks. Both limits loosen while
  /// the point drifts more than it jitters. A point that still drifts keeps the step that its drift calls for.
  [[nodiscard]] T rough_step(const Clock<T>& clock, Steps since) const {
    const T time(clock.informative + 3);
    const T drift = std::max<T>(lag - jitter, T(0));
    const T drifting = jitter > 0 ? T(17 * drift / jitter / 10) : T(1);
    T rough = std::clamp<T>(7 * drifting / 5, T(2) / 5, T(2)) * crossing_step(clock) / sqrt(time);
    if (recent.change > 0 && step > 0) {
      const T allowed_change = 40 * std::clamp<T>(square(drifting), T(1) / 10, T(30)) / time * size;
      const T weight = clock.weight(short_memory, since);
      rough = std::min<T>(rough, step * std::min<T>(1 + 2 * weight, pow(T(allowed_change / recent.change), weight)));
    }
    return std::max<T>(rough, 3 * sqrt(ratio<T>(drift * clock.share(), size * time)));
  }

  /// The first moves are tiny, and nothing else holds them back. So the distance grows geometrically, and ever more
  /// slowly, until the samples respond.
  [[nodiscard]] T longest_step(const Clock<T>& clock, const T& last_move) const {
    T longest = 3 * crossing_step(clock);
    if (last_move == 0 || step == 0) return longest;
    return std::min<T>(longest, 4 * step * clock.share() * sqrt(reach / last_move / T(clock.informative)));
  }
};

}  // namespace halpern::detail::scaled
