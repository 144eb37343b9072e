#pragma once

#include "halpern/methods/stepper.hpp"

namespace halpern {

/// Algorithm 1.
///
/// Problem:    Assumptions 1.1 and 1.2.
/// Recurrence: z_{t+1} = prox_{η_t r}((1 − β_t) z_t + β_t z₀ − η_t G̃(z_t, ξ_t)).
/// Guarantee:  rms ‖𝒢_{1/L}(z_t)‖ = O(t^(−1/4)) for a ≥ 2, H² ≥ L² + 2B² and power 3/4.
/// Source:     Theorem 2.1.
template <Scalar T>
class SingleCall final : public Stepper<T> {
 public:
  SingleCall(const Oracle<T>& oracle, Schedule<T> schedule)
      : Stepper<T>(oracle.problem(), std::move(schedule), 1), oracle_(&oracle), estimate_(oracle.problem().size()) {}

  void step(const Sample& sample) override {
    oracle_->evaluate(this->point(), sample, estimate_);
    this->anchored_step(estimate_);
  }

  [[nodiscard]] std::unique_ptr<Stepper<T>> clone() const override { return std::make_unique<SingleCall>(*this); }

 private:
  const Oracle<T>* oracle_;
  Vector<T> estimate_;
};

}  // namespace halpern
