#pragma once

#include "halpern/linear/rounding_up.hpp"
#include "halpern/parallel/grace_period.hpp"
#include "halpern/problems/problem.hpp"
#include "halpern/problems/sparse_samples.hpp"
#include "halpern/scalars/require.hpp"

namespace halpern::detail {

inline constexpr Index most_in_batch = 1'000'000'000;

inline void require_batch(Index size) {
  require(size >= 1 && size <= most_in_batch, "the batch", static_cast<double>(size), "from 1 to 10^9");
}

/// The constants of the mean of so many independent samples. Variances fall by the size, and so does the part of Λ²
/// beyond L², which is the variance of a difference.
template <Scalar T>
Constants<T> batch_constants(Constants<T> one, Index size) {
  require_batch(size);
  if (size == 1) return one;
  const T root = sqrt(T(size));
  one.B = rounded_up<T>(one.B / root, 2);
  one.sigma = rounded_up<T>(one.sigma / root, 2);
  if (one.Lambda) one.Lambda = rounded_up<T>(hypot(T(one.L * sqrt(T(size - 1))), *one.Lambda) / root, 4);
  return one;
}

/// The mean of several independent samples of another oracle, which must outlive it.
template <Scalar T>
class BatchOracle final : public Oracle<T> {
 public:
  BatchOracle(const Oracle<T>& single, Index size)
      : Oracle<T>(single.problem()), single_(&single), sparse_(single.sparse()), size_(size) {
    require_batch(size);
    if (sparse_ && size > 1) offset_ = sparse_->offset();
  }

  /// The oracle to run on: a batch of one is the single oracle itself, with its kernels.
  [[nodiscard]] const Oracle<T>& or_single() const { return size_ == 1 ? *single_ : *this; }

  [[nodiscard]] std::string_view name() const override { return single_->name(); }
  [[nodiscard]] Constants<T> constants() const override { return batch_constants(single_->constants(), size_); }
  [[nodiscard]] std::optional<Index> terms() const override {
    const std::optional<Index> terms = single_->terms();
    return terms ? std::optional((*terms + size_ - 1) / size_) : std::nullopt;
  }

  [[nodiscard]] Overshoots overshoots() const override { return single_->overshoots().in_batches(size_); }

  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override {
    Vector<T> one(sparse_ ? 0 : z.size());
    std::vector<SparseTerm<T>> terms;
    estimate.setZero();
    RandomKey key = sample.key;
    constexpr Index least_work = 64;
    for (Index k = 0; k < size_; ++k) {
      throw_if_overdue(least_work + one.size());
      key.seed += 0x9E3779B97F4A7C15;  // odd, so no two members share a seed
      if (sparse_) {
        terms.clear();
        sparse_->append_terms(z, single_->draw(key, z), terms);
        for (const SparseTerm<T>& term : terms) estimate[term.coordinate] += term.value;
      } else {
        single_->evaluate(z, single_->draw(key, z), one);
        estimate += one;
      }
    }
    estimate /= T(size_);
    if (sparse_) estimate += offset_;
  }

 private:
  const Oracle<T>* single_;
  const SparseSamples<T>* sparse_;
  Index size_;
  Vector<T> offset_;
};

}  // namespace halpern::detail
