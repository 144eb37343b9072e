#pragma once

#include "halpern/parallel/interruption.hpp"
#include "halpern/problems/problem.hpp"
#include "halpern/problems/sparse_samples.hpp"
#include "halpern/prox/factors.hpp"

namespace halpern::detail {

template <Scalar T>
bool is_simplex(const Regularizer<T>& r) {
  const std::vector<Block<T>> blocks = r.as_blocks();
  return blocks.size() == 1 && blocks.front().kind == Block<T>::Kind::simplex;
}

/// Heuristic: fewer samples than this say too little of their own range.
inline constexpr Steps fewest_without_range = 30;

/// The sums and extremes of each coordinate of some samples at one point z. On a simplex ⟨g, z⟩ is taken from every
/// coordinate of g: no measure sees a common shift, and the noise in it goes too.
template <Scalar T>
class SampleMoments {
 public:
  SampleMoments(const Oracle<T>& oracle, const Vector<T>& z)
      : oracle_(&oracle), z_(&z), estimate_(z.size()), coordinates_(static_cast<std::size_t>(z.size())) {
    for (const Factor<T>& factor : factors_of(oracle.problem().regularizer())) {
      if (is_simplex(*factor.r)) simplices_.push_back(factor);
    }
    if (simplices_.empty()) sparse_ = oracle.sparse();
    if (sparse_) origin_ = sparse_->offset();
  }

  void add(const Sample& sample) {
    if (count_++ % 256 == 0) throw_if_interrupted();
    if (sparse_) {
      terms_.clear();
      sparse_->append_terms(*z_, sample, terms_);
      for (const SparseTerm<T>& term : terms_) coordinates_[term.coordinate].add(to_double(term.value));
      return;
    }
    oracle_->evaluate(*z_, sample, estimate_);
    require_estimate(estimate_, z_->size(), sample.key.step);
    for (const Factor<T>& simplex : simplices_) {
      T level(0);
      for (Index i = simplex.first, end = simplex.end(); i < end; ++i) level += estimate_[i] * (*z_)[i];
      for (T& value : simplex.of(estimate_)) value -= level;
      largest_level_ = std::max(largest_level_, std::abs(to_double(level)));
    }
    if (count_ == 1) origin_ = last_ = estimate_;
    if (estimate_ != last_) ++changes_;
    last_ = estimate_;
    for (Index i = 0; i < z_->size(); ++i) coordinates_[i].add(to_double(T(estimate_[i] - origin_[i])));
  }

  /// Heuristic: samples that are nearly all the same say nothing of a rare one that was not drawn.
  [[nodiscard]] bool shows_spread() const { return sparse_ || changes_ >= fewest_without_range - 1; }

  [[nodiscard]] T mean(Index i) const { return origin_[i] + T(coordinates_[i].sum / count()); }
  [[nodiscard]] double range(Index i) const { return coordinates_[i].highest - coordinates_[i].lowest; }

  /// At least the sample standard deviation, whatever was lost to rounding or underflow. It needs two samples.
  [[nodiscard]] double deviation(Index i) const {
    const Coordinate& c = coordinates_[i];
    const double lost = 4 * count() * epsilon<double>() * c.squares + count() * std::numeric_limits<double>::min();
    return range(i) == 0 ? 0 : std::sqrt((c.squares - c.sum / count() * c.sum + lost) / (count() - 1));
  }

  /// What rounding can have done to the mean, and can do in a sum over the coordinates.
  [[nodiscard]] T rounding(Index i) const {
    const T size = abs(mean(i)) + T(range(i) + largest_level_);
    return T(count() * epsilon<double>() * range(i)) + T(z_->size() + 4) * epsilon<T>() * size;
  }

 private:
  /// Of the differences from `origin_`, among which 0 always counts.
  struct Coordinate {
    double sum = 0;
    double squares = 0;
    double lowest = 0;
    double highest = 0;

    void add(double value) {
      sum += value;
      squares += value * value;
      lowest = std::min(lowest, value);
      highest = std::max(highest, value);
    }
  };

  [[nodiscard]] double count() const { return static_cast<double>(count_); }

  const Oracle<T>* oracle_;
  const Vector<T>* z_;
  const SparseSamples<T>* sparse_ = nullptr;
  std::vector<Factor<T>> simplices_;
  Vector<T>
      origin_;  ///< the first sample, or a sparse oracle's offset, so that a large mean costs the variance no digits
  Vector<T> estimate_;
  Vector<T> last_;
  std::vector<SparseTerm<T>> terms_;
  std::vector<Coordinate> coordinates_;
  double largest_level_ = 0;
  Steps count_ = 0;
  Steps changes_ = 0;  // from one sample to the next
};

}  // namespace halpern::detail
