#pragma once

#include "halpern/methods/stepper.hpp"

namespace halpern {

/// Algorithm 1's noise-free reference sequence z̄_t.
///
/// Problem:    Assumption 1.1, with the exact operator.
/// Recurrence: z̄_{t+1} = prox_{η_t r}((1 − β_t) z̄_t + β_t z₀ − η_t G(z̄_t)).
/// Guarantee:  Res(z̄_t) = O(t^(−1/4)) for a ≥ 2, H ≥ L and power 3/4.
/// Source:     Lemma 2.6.
template <Scalar T>
class Anchored final : public Stepper<T> {
 public:
  Anchored(const Problem<T>& problem, Schedule<T> schedule)
      : Stepper<T>(problem, std::move(schedule), 1), value_(problem.size()) {}

  void step(const Sample& /*sample*/) override {
    this->problem().apply(this->point(), value_);
    this->anchored_step(value_);
  }

  [[nodiscard]] std::unique_ptr<Stepper<T>> clone() const override { return std::make_unique<Anchored>(*this); }

 private:
  Vector<T> value_;
};

}  // namespace halpern
