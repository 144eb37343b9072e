#pragma once

#include <vector>

#include "halpern/linear/huge_pages.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// The numbers of one step: β_t, η_t, and the share 1 − α_t of its old estimate that `storm` keeps.
template <Scalar T>
struct StepWeights {
  T beta{};
  T eta{};
  T keep{};
};

/// A coordinate that no sample touches. It follows u ← clip((1 − β_k) u − η_k v_k), where u = z − z₀ and
/// v_k = offset + fading · Π(1 − α).
template <Scalar T>
struct IdleCoordinate {
  const T& anchor;
  const T& lower;
  const T& upper;
  const T& offset;
  T fading;

  [[nodiscard]] T clip(const T& z) const { return std::min(std::max(z, lower), upper); }
};

/// Takes any number of such steps at once, from running products and sums that begin at a base step.
/// docs/performance.md derives it.
template <Scalar T>
class IdleSteps {
 public:
  explicit IdleSteps(Index capacity) {
    marks_.reserve(capacity);
    prefer_huge_pages(marks_.data(), capacity);
    marks_.resize(capacity);
  }

  void restart(Steps base, const StepWeights<T>& weights) {
    base_ = base;
    marks_[0] = {T(1), T(1), T(0), T(0), weights.eta / weights.beta};
  }

  /// Adds step t, whose predecessor is the last one added. Fails if a product would leave the range in which the
  /// closed form is accurate: dividing by `fade` magnifies rounding, and `decay` must not underflow.
  [[gnu::always_inline]] bool extend(Steps t, const StepWeights<T>& before, const StepWeights<T>& weights) {
    if (t - base_ >= std::ssize(marks_)) return false;
    const Mark& last = at(t - 1);
    const T stay = 1 - before.beta;
    Mark& next = marks_[t - base_];
    next = {stay * last.decay, weights.keep * last.fade, stay * last.steady + before.eta,
            stay * last.fading + before.eta * last.fade, weights.eta / weights.beta};
    return next.decay >= 0x1p-200 && next.fade >= 0x1p-4;
  }

  /// Π(1 − α) from the base to step t.
  [[nodiscard]] const T& fade(Steps t) const { return at(t).fade; }
  /// Forced inline, as are its callers: GCC takes a function that only prefetches for one without effect, and drops it.
  [[gnu::always_inline]] void prefetch(Steps t) const {
    if (t - base_ >= std::ssize(marks_)) return;
    __builtin_prefetch(&at(t).decay);
    __builtin_prefetch(&at(t).reach);  // a mark can lie across two cache lines
  }

  /// The coordinate at step `to`, given that it is z at step `from`.
  [[nodiscard, gnu::always_inline]] T advance(const IdleCoordinate<T>& c, const T& z, Steps from, Steps to) const {
    const Mark& first = at(from);
    const Mark& last = at(to);
    const T stay = last.decay / first.decay;
    const T u = z - c.anchor;
    if (c.offset == 0 && c.fading == 0) return c.clip(c.anchor + stay * u);
    if (to - from > 1 && !one_clip_suffices(c, first, last, stay, u)) return advance_in_halves(c, z, from, to);
    const T unclipped = stay * (u + c.offset * first.steady + c.fading * first.fading) -
                        (c.offset * last.steady + c.fading * last.fading);
    return c.clip(c.anchor + unclipped);
  }

 private:
  struct Mark {
    T decay;   ///< Π(1 − β)
    T fade;    ///< Π(1 − α)
    T steady;  ///< −u, from u = 0 at the base, for v = 1
    T fading;  ///< the same for v = fade
    T reach;   ///< η / β
  };

  [[nodiscard]] const Mark& at(Steps t) const { return marks_[t - base_]; }

  /// A step is the convex combination u ← clip((1 − β) u + β τ) with the target τ = −reach · v. Both factors of τ are
  /// monotone in t, so their ends enclose it. Clipping once, at the end, is exact if u cannot get to either side, or if
  /// every target is beyond the same side.
  [[gnu::always_inline]] static bool one_clip_suffices(const IdleCoordinate<T>& c, const Mark& first, const Mark& last,
                                                       const T& stay, const T& u) {
    const T early = -(c.offset + c.fading * first.fade);
    const T late = -(c.offset + c.fading * last.fade);
    const T weakest = std::min(early, late);
    const T strongest = std::max(early, late);
    const T lowest = std::min(weakest * first.reach, weakest * last.reach);
    const T highest = std::max(strongest * first.reach, strongest * last.reach);
    const T below = c.lower - c.anchor;
    const T above = c.upper - c.anchor;
    // Which case holds is a coin toss when many coordinates are at a side, so the two share one branch.
    const int sides_unreached = static_cast<int>(u + (1 - stay) * (highest - u) <= above) +
                                static_cast<int>(u + (1 - stay) * (lowest - u) >= below);
    const int sides_pressed = static_cast<int>(lowest >= above) + static_cast<int>(highest <= below);
    return sides_unreached + 2 * sides_pressed >= 2 || !isfinite(u + early);
  }

  [[nodiscard, gnu::noinline]] T advance_in_halves(const IdleCoordinate<T>& c, const T& z, Steps from, Steps to) const {
    const Steps middle = from + (to - from) / 2;
    return advance(c, advance(c, z, from, middle), middle, to);
  }

  std::vector<Mark> marks_;
  Steps base_ = 0;
};

}  // namespace halpern::detail
