#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "halpern/problems/overshoots.hpp"
#include "halpern/scalars/random.hpp"
#include "halpern/scalars/require.hpp"
#include "halpern/scalars/vector.hpp"

namespace halpern {

template <Scalar T>
class Problem;

namespace detail {
template <Scalar T>
class KernelSource;
template <Scalar T>
class SparseSamples;
}  // namespace detail

/// Upper bounds. L is valid on the whole space, and the others at every point of dom r.
template <Scalar T>
struct Constants {
  T L{};  ///< ‖G(x) − G(y)‖ ≤ L ‖x − y‖
  T B{};  ///< E‖G̃(z, ξ) − G(z)‖² ≤ B² ‖z − z₀‖² + sigma²  (Assumption 1.2)
  T sigma{};
  std::optional<T> Lambda{};  ///< E‖G̃(x, ξ) − G̃(y, ξ)‖² ≤ Λ² ‖x − y‖²  (Assumption 3.1), if there is such a Λ
};

/// The paper's ξ: all that is random in one step.
struct Sample {
  std::array<Index, 2> index{};  ///< the rows or columns that were drawn
  RandomKey key{};               ///< the source of any further randomness
};

template <Scalar T>
struct Outcome {
  Sample sample;
  T probability;
};

/// An unbiased estimate G̃(z, ξ) of a problem's operator. The problem must outlive it. It has no state, so threads may
/// share it.
template <Scalar T>
class Oracle {
 public:
  explicit Oracle(const Problem<T>& problem) : problem_(&problem) {}
  virtual ~Oracle() = default;

  [[nodiscard]] const Problem<T>& problem() const { return *problem_; }

  [[nodiscard]] virtual std::string_view name() const = 0;
  [[nodiscard]] virtual Constants<T> constants() const = 0;

  /// The sample that a key stands for, when the method is at z.
  [[nodiscard]] virtual Sample draw(const RandomKey& key, const Vector<T>& /*z*/) const { return {.key = key}; }

  /// estimate ← G̃(z, sample). `estimate` already has z's size.
  virtual void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const = 0;

  /// Every sample that can be drawn at z, with its probability; empty if they are not finitely many.
  [[nodiscard]] virtual std::vector<Outcome<T>> outcomes(const Vector<T>& /*z*/) const { return {}; }

  /// Where G is a finite sum: the samples that one exact evaluation costs.
  [[nodiscard]] virtual std::optional<Index> terms() const { return std::nullopt; }

  /// Samples that between them give every value that one coordinate of an estimate at z can take, and every value of
  /// its part on one simplex; empty if none are known. With them a confidence bound is rigorous.
  [[nodiscard]] virtual std::vector<Sample> covering_samples(const Vector<T>& z) const {
    std::vector<Sample> samples;
    for (const Outcome<T>& outcome : outcomes(z)) samples.push_back(outcome.sample);
    return samples;
  }

  /// Internal: the estimates as a few terms each, or null.
  [[nodiscard]] virtual const detail::SparseSamples<T>* sparse() const { return nullptr; }
  /// Internal: the rare, strong samples, if they are known.
  [[nodiscard]] virtual detail::Overshoots overshoots() const { return {}; }
  /// Internal: code that takes the paper's steps with this oracle faster than their steppers do, or null.
  [[nodiscard]] virtual const detail::KernelSource<T>* kernels() const { return nullptr; }

 private:
  const Problem<T>* problem_;
};

namespace detail {

inline std::string estimate_at_step(Steps step) { return "the oracle's estimate at step " + std::to_string(step); }

template <Scalar T>
void require_estimate(const Vector<T>& estimate, Index size, Steps step) {
  if (estimate.size() == size && all_finite(estimate)) return;
  require_size(estimate_at_step(step), estimate.size(), size);
  require_finite(estimate_at_step(step), estimate);
}

/// Samples of a row and a column in which each of these rows and each of these columns appears.
inline std::vector<Sample> each_row_and_column(const std::vector<Index>& rows, const std::vector<Index>& columns) {
  std::vector<Sample> samples(std::max(rows.size(), columns.size()));
  for (std::size_t k = 0; k < samples.size(); ++k)
    samples[k].index = {rows[k % rows.size()], columns[k % columns.size()]};
  return samples;
}

}  // namespace detail

enum class OracleKind {
  exact,     ///< G itself
  uniform,   ///< rows or columns, uniformly
  weighted,  ///< the same, with probability proportional to the squared norm
  played,    ///< in a game, the opponent's action drawn from its strategy
};

std::string_view name_of(OracleKind kind);
OracleKind parse_oracle_kind(std::string_view name);

/// Adds Gaussian noise ζ with E‖ζ‖² = sigma². The noise belongs to the sample, so both calls of a `storm` step get the
/// same.
template <Scalar T>
std::unique_ptr<Oracle<T>> with_noise(std::unique_ptr<Oracle<T>> oracle, const T& sigma);

}  // namespace halpern
