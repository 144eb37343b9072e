#pragma once

#include "claims/watch/tally.hpp"
#include "claims/watch/trial.hpp"

namespace halpern::detail::claims {

/// The mean of a nonnegative quantity. By Monte Carlo it is a lower confidence bound, so it may stand only on the left
/// side of a claim.
template <Scalar T>
class Mean {
 public:
  explicit Mean(Basis basis) : sampled_(basis == Basis::monte_carlo) {}

  void add(const T& probability, const Approx<T>& value);
  [[nodiscard]] Approx<T> result() const;

 private:
  bool sampled_;
  Approx<T> sum_;
  std::vector<double> samples_;
};

/// What a conditional expectation at one point runs over.
template <Scalar T>
struct Draws {
  std::vector<Outcome<T>> outcomes;  ///< none if the effort allows neither a sum nor sampling
  Basis basis;
};

/// Every outcome at z if the trial's effort allows, else independent samples, which differ for each `occasion`.
template <Scalar T>
Draws<T> draws_at(const Trial<T>& trial, const Vector<T>& z, Steps occasion);

/// The sample that the run of this replica draws next.
template <Scalar T>
Sample next_sample(const Trial<T>& trial, const Stepper<T>& stepper, std::uint32_t replica = 0);

/// A copy of a stepper, one step later.
template <Scalar T>
std::unique_ptr<Stepper<T>> stepped(const Stepper<T>& stepper, const Sample& sample);

/// One history of a run.
template <Scalar T>
struct Path {
  std::unique_ptr<Stepper<T>> stepper;
  T probability;
  /// Σ G(z_k) and Σ ⟨G(z_k), z_k − z₀⟩ over k < t, if they were asked for. Any regret follows from them.
  Vector<T> force_sum{};
  T loss{};
};

/// Returns whether to go on.
template <Scalar T>
using GenerationVisitor = std::function<bool(Steps t, const std::vector<Path<T>>& paths, Basis basis)>;

/// Shows the distribution of a run at t ≥ 1: every path at each t while the sample tree is small enough, and then
/// independent replicas at spaced t.
template <Scalar T>
void for_each_generation(const Trial<T>& trial, const Stepper<T>& at_start, bool with_regret,
                         const std::type_identity_t<GenerationVisitor<T>>& visit);

extern template class Mean<double>;
extern template class Mean<BigFloat>;

}  // namespace halpern::detail::claims
