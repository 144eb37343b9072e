#pragma once

#include "halpern/methods/scaled/pacing.hpp"
#include "halpern/methods/scaled/parts.hpp"

namespace halpern::detail::scaled {

/// A scale for each coordinate: a length over the size of its samples, so that no two need be in the same units.
template <Scalar T>
class Scales {
 public:
  Scales(Index size, Index parts)
      : squares_(Vector<T>::Zero(size)),
        changes_(squares_),
        distances_(squares_),
        lengths_(Vector<T>::Ones(size)),
        reviewed_squares_(lengths_),
        levels_(Vector<T>::Zero(parts)),
        peaks_(levels_) {}

  [[nodiscard]] const Vector<T>& squares() const { return squares_; }
  /// The square of what the last sample's entries on a simplex had in common.
  [[nodiscard]] T& level(Index part) { return levels_[part]; }

  void add_sample(const T& weight, const Vector<T>& g) { squares_ += weight * (g.cwiseAbs2() - squares_); }
  void add_change(const T& weight, const Vector<T>& change) { changes_ += weight * (change.cwiseAbs2() - changes_); }

  /// Between reviews a scale can only fall. It does so at once, as when a rare feature appears.
  void write(const Parts<T>& parts, Vector<T>& scales) const {
    for (const Part<T>& part : parts.all) {
      part.in(scales) = part.in(reviewed_squares_);
      if (part.is_separable) part.in(scales) = part.in(scales).cwiseMax(part.in(squares_));
    }
    scales = lengths_.cwiseQuotient(scales.cwiseSqrt());
  }

  /// Finds the lengths anew. A sample keeps its size, so that running means in the old scales stay valid. `age` is the
  /// share of all samples that came since the last review.
  void review(const Parts<T>& parts, const Clock<T>& clock, const T& age, const Vector<T>& gone,
              const Vector<T>& old_scales) {
    distances_ = (T(1 - age / 2) * distances_).cwiseMax(gone.cwiseAbs());
    const T count(clock.informative);
    const T overall = mean(squares_);
    Vector<T> usual_squares(levels_.size());
    for (Index b = 0; b < levels_.size(); ++b) {
      const Part<T>& part = parts.all[b];
      // A simplex whose entries agree at the start must not run ahead of the others on their tiniest differences.
      usual_squares[b] = mean(part.in(squares_)) + levels_[b] / square(count);
      if (usual_squares[b] == 0) usual_squares[b] = overall;
      for (Index i = part.first; i < part.end(); ++i) {
        reviewed_squares_[i] = part.is_separable && squares_[i] > 0 ? squares_[i] : usual_squares[b];
        lengths_[i] = square(distances_[i]) + square<T>(part.first_move / count);
      }
    }

    // Length times sample has the units of the objective in every block. A block that has had no reason to move, such
    // as a slack constraint's multiplier, borrows a little of the others'.
    const T energy = lengths_.dot(reviewed_squares_) / T(lengths_.size());
    for (Index b = 0; b < levels_.size(); ++b) {
      const Part<T>& part = parts.all[b];
      if (part.is_separable) share_lengths(part, old_scales);
      if (!part.is_separable) part.in(lengths_).setConstant(mean(part.in(lengths_)));
      const T borrowed = energy / (usual_squares[b] + levels_[b]) / 1000;
      // Samples that shrink as their block converges are no reason to lengthen its step beside the others'.
      constexpr Steps settled = 64;
      peaks_[b] = clock.samples > settled ? std::max(peaks_[b], usual_squares[b]) : usual_squares[b];
      const T shrunk = usual_squares[b] / peaks_[b];
      for (T& length : part.of(lengths_)) length = sqrt((length + borrowed) * shrunk);
      if (part.is_separable) even_out(part, count);
    }
    lengths_ *= T(old_scales.dot(reviewed_squares_) / lengths_.dot(reviewed_squares_.cwiseSqrt()));
  }

  template <class Self, class Visit>
  static void for_each_field(Self& self, Visit& visit) {
    visit("squares", self.squares_);
    visit("changes", self.changes_);
    visit("distances", self.distances_);
    visit("lengths", self.lengths_);
    visit("reviewed_squares", self.reviewed_squares_);
    visit("peaks", self.peaks_);
  }

 private:
  template <class Values>
  static T mean(const Values& values) {
    return values.sum() / T(values.size());
  }

  /// A coordinate's own distance may be small by chance, so it also gets the block's usual one. Where its samples are
  /// large it gets less, which makes its scale 1/sample², as a linear model's diagonal curvature would. Where its
  /// samples change far more than the others', it is overshooting, and gets none.
  void share_lengths(const Part<T>& part, const Vector<T>& old_scales) {
    const T usual = mean(part.in(lengths_));
    const T energy = part.in(lengths_).dot(part.in(reviewed_squares_)) / T(part.size());
    const T usual_change =
        part.in(old_scales).dot(part.in(changes_)) / part.in(old_scales).dot(part.in(reviewed_squares_));
    for (Index i = part.first; i < part.end(); ++i) {
      const T shared = 1 / (1 / usual + reviewed_squares_[i] / energy / 6);
      const T overshoot = std::max<T>(T(1), ratio<T>(changes_[i] / reviewed_squares_[i], 2 * usual_change));
      lengths_[i] = 3 * lengths_[i] / 10 + shared / square<T>(square(overshoot));
    }
  }

  /// Scales that differ only by chance would worsen a problem that is well scaled. So each moves toward the block's
  /// geometric mean by a factor of 1.5, and by more while the samples are few.
  void even_out(const Part<T>& part, const T& count) {
    Vector<T> logarithms(part.size());
    for (Index i = part.first; i < part.end(); ++i)
      logarithms[i - part.first] = log(T(lengths_[i] / sqrt(reviewed_squares_[i])));
    const T middle = mean(logarithms);
    const T chance = 2 * (1 + 10 / sqrt(count)) / 5;
    for (Index i = part.first; i < part.end(); ++i)
      lengths_[i] *= exp(std::clamp<T>(middle - logarithms[i - part.first], -chance, chance));
  }

  Vector<T> squares_;    // of the samples, as a running mean
  Vector<T> changes_;    // likewise
  Vector<T> distances_;  // the anchor's farthest from the start, slowly forgotten
  Vector<T> lengths_;    // squared, in the middle of a review
  Vector<T> reviewed_squares_;
  Vector<T> levels_;
  Vector<T> peaks_;  // of each part's usual square
};

}  // namespace halpern::detail::scaled
