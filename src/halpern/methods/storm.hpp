#pragma once

#include "halpern/methods/stepper.hpp"

namespace halpern {

/// Algorithm 2. Its state is (z_t, z_{t−1}, v_{t−1}).
///
/// Problem:    Assumptions 1.1, 1.2 and 3.1.
/// Recurrence: v_t = G̃(z_t, ξ_t) + (1 − α_t)(v_{t−1} − G̃(z_{t−1}, ξ_t)), from v_0 = G̃(z_0, ξ_0);
///             z_{t+1} = prox_{η_t r}((1 − β_t) z_t + β_t z₀ − η_t v_t).
/// Guarantee:  rms Res(z_t) = O(t^(−1/2)) for a = c = 1, power 1/2 and H ≥ max{2L, 4√(1024Λ² + 4 + 16B²)}.
/// Source:     Theorem 3.2.
template <Scalar T>
class Storm final : public Stepper<T> {
 public:
  Storm(const Oracle<T>& oracle, Schedule<T> schedule)
      : Stepper<T>(oracle.problem(), std::move(schedule), 3),
        oracle_(&oracle),
        at_current_(oracle.problem().size()),
        at_previous_(oracle.problem().size()) {}

  void step(const Sample& sample) override {
    Vector<T>& previous = this->vector(1);
    Vector<T>& v = this->vector(2);
    oracle_->evaluate(this->point(), sample, at_current_);
    if (this->steps() == 0) {
      v = at_current_;
    } else {
      oracle_->evaluate(previous, sample, at_previous_);
      v = at_current_ + T(1 - this->schedule().alpha(this->steps())) * (v - at_previous_);
    }
    previous = this->point();
    this->anchored_step(v);
  }

  /// z_{t−1} and v_{t−1}, for t ≥ 1.
  [[nodiscard]] const Vector<T>& previous_point() const { return this->state().vectors[1]; }
  [[nodiscard]] const Vector<T>& estimator() const { return this->state().vectors[2]; }

  [[nodiscard]] Steps oracle_calls() const override { return calls_after(this->steps()); }
  [[nodiscard]] static Steps calls_after(Steps steps) { return steps == 0 ? 0 : 2 * steps - 1; }

  [[nodiscard]] std::unique_ptr<Stepper<T>> clone() const override { return std::make_unique<Storm>(*this); }

 private:
  const Oracle<T>* oracle_;
  Vector<T> at_current_;
  Vector<T> at_previous_;
};

}  // namespace halpern
