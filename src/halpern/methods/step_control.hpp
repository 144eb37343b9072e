#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "halpern/methods/schedule.hpp"
#include "halpern/methods/tally.hpp"
#include "halpern/problems/overshoots.hpp"
#include "halpern/prox/factors.hpp"
#include "halpern/prox/simplex.hpp"

namespace halpern::detail {

/// The anchor moves before this step, and whenever t has doubled.
inline constexpr Steps first_anchor_move = 8;

/// `adaptive`'s H for each block, from the tallies alone. Every rule here is a heuristic.
/// None compares a number with a constant that has units, so the rules do not see the scale of G or of z.
template <Scalar T>
class StepControl {
 public:
  /// A positive H is kept for all blocks and for ever.
  StepControl(const Regularizer<T>& r, const Vector<T>& start, const T& H, Overshoots overshoots)
      : r_(&r),
        start_(&start),
        factors_(factors_of(r)),
        blocks_(factors_.size(), Block{.H = H}),
        overshoots_(std::move(overshoots)),
        fixed_(H > 0),
        on_simplices_(std::ranges::all_of(factors_, is_simplex)) {}

  [[nodiscard]] const std::vector<Factor<T>>& factors() const { return factors_; }
  [[nodiscard]] std::size_t block_of(Index i) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(factors_, i, {}, &Factor<T>::first) - factors_.begin() -
                                    1);
  }
  [[nodiscard]] Tally<T>& tally(std::size_t block) { return blocks_[block].tally; }
  /// Whether every block is a simplex, as in a matrix game. They are then in the same units, and share one H.
  [[nodiscard]] bool on_simplices() const { return on_simplices_; }

  /// 1/H. Step 0 stays where it is to learn the size of G, and step 2 to learn what step 1's tiny move did to it.
  [[nodiscard]] T pace(std::size_t block, Steps t) const {
    return !fixed_ && (t == 0 || t == 2) ? T(0) : T(1 / blocks_[block].H);
  }

  [[nodiscard]] static bool moves_anchor(Steps t) { return t >= first_anchor_move && t == doubled_at(t); }

  /// Reviews crowd at the beginning of a stretch, so that a step which has just grown too long is soon cut back.
  [[nodiscard]] static Steps next_review(Steps t) { return (t | (review_spacing(t) - 1)) + 1; }

  /// Comes before step t, and says whether a pace or the anchor changes. `point()` gives z_t; it is seldom called.
  template <class Point>
  bool review(Steps t, const Point& point) {
    if (fixed_ || t == 0 || (t & (review_spacing(t) - 1)) != 0) return moves_anchor(t);
    if (t == 1) guess();
    if (t == 2) forget_rounding();
    if (moves_anchor(t) && t >= warm_up && !on_simplices_) balance(t, point());
    const bool stretch_ends = (t & (stretch(t) - 1)) == 0;
    const T wanted = wanted_factor();
    const T factor = std::max(wanted, stretch_ends && has_moved() ? steepest_fall(t, wanted) : T(1));
    // A change costs a lazy kernel a pass over all coordinates, so small ones wait.
    const bool changes = moves_anchor(t) || !(5 * factor <= 6 && 6 * factor >= 5);
    for (Block& block : blocks_) {
      if (changes) block.H *= factor;
      if (!stretch_ends) continue;
      block.tally.change *= T(3) / 4;
      block.tally.move *= T(3) / 4;
      block.earlier_move = block.tally.move;
    }
    if (changes) allow_for_rare_samples(t);
    return changes || t <= 3;
  }

  /// All that changes, as a part of a MethodState.
  [[nodiscard]] Index state_size() const { return std::ssize(blocks_) * std::ssize(fields_of(blocks_.front())); }
  void save(Vector<T>& state) const {
    state.resize(state_size());
    Index next = 0;
    for (const Block& block : blocks_) {
      for (const T* field : fields_of(block)) state[next++] = *field;
    }
  }
  void load(const Vector<T>& state) {
    require_size("the state of the step sizes", state.size(), state_size());
    Index next = 0;
    for (Block& block : blocks_) {
      for (T* field : fields_of(block)) *field = state[next++];
    }
  }

 private:
  struct Block {
    T H{};
    Tally<T> tally{};
    T earlier_move{};  ///< tally.move when this stretch began
    T largest_size{};  ///< of a sample's root mean square between two moves of the anchor
    T farthest{};      ///< of the anchors from the start
  };

  template <class AnyBlock>
  static auto fields_of(AnyBlock& b) {
    return std::array{&b.H,       &b.tally.size, &b.tally.change, &b.tally.move, &b.earlier_move, &b.largest_size,
                      &b.farthest};
  }

  static constexpr Steps warm_up = 64;

  static bool is_simplex(const Factor<T>& block) { return dynamic_cast<const Simplex<T>*>(block.r) != nullptr; }
  static Steps doubled_at(Steps t) { return static_cast<Steps>(std::bit_floor(static_cast<std::uint64_t>(t))); }
  /// H may fall once in so many steps.
  static Steps stretch(Steps t) { return t < warm_up ? 1 : doubled_at(t) / 8; }
  static Steps review_spacing(Steps t) { return std::max(tally_spacing(t), doubled_at(t & (stretch(t) - 1)) / 4); }
  /// A warm-up that saw only zeros leaves H far too large. It then comes most of the way down at once.
  static T steepest_fall(Steps t, const T& wanted) {
    const T usual = t < warm_up ? T(1) / 4 : T(7) / 10;
    return t >= warm_up && wanted > 0 ? std::min<T>(usual, 1024 * wanted) : usual;
  }

  /// The tallies miss a rare, strong sample until it has struck. The other blocks give way in part: the common factor
  /// would else lengthen their steps without end. In the warm-up the H's have no balance yet, and stay equal.
  void allow_for_rare_samples(Steps t) {
    overshoots_.for_each_least_H(static_cast<double>(t + 3), [&](const Overshoots::Blocks& pair, double least) {
      const T excess = T(least) / (sqrt(blocks_[pair.first].H) * sqrt(blocks_[pair.second].H));
      for (std::size_t b = 0; b < blocks_.size() && excess > 1; ++b)
        blocks_[b].H *= t < warm_up || b == pair.first || b == pair.second ? excess : T(sqrt(sqrt(excess)));
    });
  }

  /// A first move that is surely too short: about 10⁻⁹ of any length that the problem shows. The warm-up lengthens it.
  void guess() {
    const auto or_else = [](const T& value, const T& other) { return value == 0 ? other : value; };
    T size(0);
    for (const Block& block : blocks_) size += block.tally.size;
    const T length = or_else(norm(*start_), or_else(r_->farthest_distance(view(*start_)).value_or(T(0)), T(1)));
    for (Block& block : blocks_) block.H = T(1 << 29) * or_else(sqrt(size), T(1)) / length;
  }

  /// Step 0 stayed where it was, so any move seen so far is a kernel's rounding.
  void forget_rounding() {
    for (Block& block : blocks_) block.tally.change = block.tally.move = T(0);
  }

  /// Makes each H proportional to the size of its block's samples over the distance that the block has gone, which
  /// minimises (Σ H D²)(Σ σ²/H), the square of the usual bound. Σ H D² does not grow. An H at most doubles: a block
  /// that only waits for another to move would otherwise be slowed so much that it could never show its distance.
  void balance(Steps t, const Vector<T>& z) {
    T before(0);
    T after(0);
    const auto is_known = [](const Block& block) { return block.largest_size > 0 && block.farthest > 0; };
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      Block& block = blocks_[b];
      T distance(0);
      for (Index i = factors_[b].first; i < factors_[b].end(); ++i) distance += square<T>(z[i] - (*start_)[i]);
      const T mean_square = std::max(block.tally.size, T(0)) / T(t == warm_up ? t : t / 2 / tally_spacing(t / 2));
      block.tally.size = 0;
      block.largest_size = std::max<T>(block.largest_size, sqrt(mean_square));
      block.farthest = std::max<T>(block.farthest, sqrt(distance));
      if (!is_known(block)) continue;
      before += block.H * square(block.farthest);
      after += block.largest_size * block.farthest;
    }
    for (Block& block : blocks_) {
      if (is_known(block)) block.H = std::min<T>(2 * block.H, before / after * block.largest_size / block.farthest);
    }
  }

  /// The H's define a norm. In it they should be 0.7 times the samples' mean-square Lipschitz constant along the path.
  /// On simplices the tallies hold only what feeds back into the moves, so there is no slack to take off.
  [[nodiscard]] T wanted_factor() const {
    T change(0);
    T move(0);
    for (const Block& block : blocks_) {
      change += block.tally.change / block.H;
      move += block.tally.move * block.H;
    }
    const T share = on_simplices_ ? T(1) : T(T(7) / 10);
    return move > 0 ? T(share * sqrt(change / move)) : T(1);
  }

  [[nodiscard]] bool has_moved() const {
    return std::ranges::any_of(blocks_, [](const Block& block) { return block.tally.move > block.earlier_move; });
  }

  const Regularizer<T>* r_;
  const Vector<T>* start_;
  std::vector<Factor<T>> factors_;
  std::vector<Block> blocks_;
  Overshoots overshoots_;
  bool fixed_;
  bool on_simplices_;
};

}  // namespace halpern::detail
