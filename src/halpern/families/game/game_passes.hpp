// The passes over one player's arrays, of which game_steps_simd.cpp makes its steps. Highway reads this file once for
// each instruction set, so it has that library's kind of include guard.
#if defined(HALPERN_GAME_PASSES) == defined(HWY_TARGET_TOGGLE)
#ifdef HALPERN_GAME_PASSES
#undef HALPERN_GAME_PASSES
#else
#define HALPERN_GAME_PASSES
#endif

#include <hwy/highway.h>

#include "halpern/families/game/game_steps.hpp"

HWY_BEFORE_NAMESPACE();
namespace halpern::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
using Lanes = hn::Vec<Tag>;
constexpr Tag d;
constexpr Index width = hn::MaxLanes(d);

HWY_INLINE double sum_of(Lanes lanes) { return hn::GetLane(hn::SumOfLanes(d, lanes)); }

/// Counts the true lanes of many masks. Without mask registers it is quicker to add up the masks themselves, as −1s.
class LaneCount {
 public:
#if HWY_TARGET == HWY_AVX2
  HWY_INLINE LaneCount() : negated_(hn::Zero(Integers())) {}
  HWY_INLINE void add(hn::Mask<Tag> mask) {
    negated_ = hn::Add(negated_, hn::BitCast(Integers(), hn::VecFromMask(d, mask)));
  }
  [[nodiscard]] HWY_INLINE Index total() const { return -hn::GetLane(hn::SumOfLanes(Integers(), negated_)); }

 private:
  using Integers = hn::RebindToSigned<Tag>;
  hn::Vec<Integers> negated_;
#else
  HWY_INLINE void add(hn::Mask<Tag> mask) { total_ += static_cast<Index>(hn::CountTrue(d, mask)); }
  [[nodiscard]] HWY_INLINE Index total() const { return total_; }

 private:
  Index total_ = 0;
#endif
};

/// The sum and the number of the positive lanes of many vectors.
struct PositivePart {
  HWY_INLINE PositivePart() : sum(hn::Zero(d)) {}
  /// Returns the vector's own.
  HWY_INLINE Lanes add(Lanes value) {
    const auto positive = hn::Gt(value, hn::Zero(d));
    const Lanes part = hn::IfThenElseZero(positive, value);
    sum = hn::Add(sum, part);
    count.add(positive);
    return part;
  }

  Lanes sum;
  LaneCount count;
};

/// One player's step: v ← keep v + factor line, and z ← the projection of (1 − β) z + β anchor − η v. Without `storm`,
/// keep is 0 and v is not stored.
struct Move {
  const double* line;
  double factor;
  double keep;
  double beta;
  double eta;
};

/// Gives the point before its projection, less a threshold. A level anchor's pull is part of that threshold.
template <bool Storm, bool Level>
class Mover {
 public:
  HWY_INLINE Mover(const PlayerArrays& player, const Move& move, double threshold)
      : move_(move), threshold_(threshold), z_(player.z), anchor_(player.anchor), v_(player.v) {}

  HWY_INLINE Lanes at(Index i, bool last) const {
    Lanes direction = hn::LoadU(d, move_.line + i);
    if constexpr (Storm) {
      direction = hn::MulAdd(hn::Set(d, move_.factor), direction, hn::Mul(hn::Set(d, move_.keep), hn::Load(d, v_ + i)));
      hn::Store(direction, d, v_ + i);
    }
    Lanes value = hn::MulSub(hn::Set(d, 1 - move_.beta), hn::Load(d, z_ + i), hn::Set(d, threshold_));
    if (!Level) value = hn::MulAdd(hn::Set(d, move_.beta), hn::Load(d, anchor_ + i), value);
    if (Level && last) value = hn::Add(value, hn::Min(hn::Load(d, anchor_ + i), hn::Zero(d)));
    return hn::NegMulAdd(hn::Set(d, Storm ? move_.eta : move_.eta * move_.factor), direction, value);
  }

 private:
  Move move_;
  double threshold_;
  const double* z_;
  const double* anchor_;
  double* v_;
};

/// The whole step for a threshold that is known, with the sum that checks it.
template <bool Level>
struct PredictedPass {
  HWY_INLINE void at(Index i, bool last) {
    const Lanes value = hn::Max(mover.at(i, last), hn::Zero(d));
    hn::Store(value, d, next + i);
    sum = hn::Add(sum, value);
  }

  Mover<true, Level> mover;
  double* next;
  Lanes sum;
};

template <bool Storm, bool Level>
struct MovePass {
  HWY_INLINE void at(Index i, bool last) {
    const Lanes value = mover.at(i, last);
    hn::Store(value, d, moved + i);
    positive.add(value);
  }

  Mover<Storm, Level> mover;
  double* moved;
  PositivePart positive;
};

/// next ← max(moved − rise, 0).
struct ClipPass {
  HWY_INLINE void at(Index i, bool /*last*/) {
    const Lanes value = hn::Sub(hn::Load(d, moved + i), hn::Set(d, rise));
    hn::Store(positive.add(value), d, next + i);
  }

  const double* moved;
  double rise;
  double* next;
  PositivePart positive;
};

/// Vectors is the length in vectors where it is known when compiling, and else 0.
template <Index Vectors, class Pass>
HWY_INLINE void sweep(Pass& pass, const PlayerArrays& player) {
  const Index end = Vectors > 0 ? Vectors * width : player.size;
#pragma GCC unroll 4
  for (Index i = 0; i < end; i += width) pass.at(i, false);
}

/// A pass is a chain of dependent instructions, so two short ones advance side by side to fill each other's gaps.
template <Index Vectors, class Pass>
HWY_INLINE void sweep(Pass& x, Pass& y, const GameInPlay& game) {
  if constexpr (Vectors == 0) {
    sweep<0>(x, game.players[0]);
    sweep<0>(y, game.players[1]);
  }
#pragma GCC unroll 16
  for (Index k = 0; k < Vectors; ++k) {
    x.at(k * width, k == Vectors - 1);
    y.at(k * width, k == Vectors - 1);
  }
}

}  // namespace halpern::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
