#pragma once

#include "halpern/baselines/baseline.hpp"

namespace halpern::detail {

/// `goma` (Sohrabi et al. 2026, from a second-hand description), for r = 0: y = β z₀ + (1 − β) z, z ← y − η G̃(y), with
/// β = 1/(t+a), a = 2 and power 3/4.
template <Scalar T>
class Goma final : public Baseline<T, Goma<T>> {
 public:
  Goma(const Oracle<T>& oracle, const Schedule<T>& schedule) : Baseline<T, Goma>(oracle, schedule, 1) {}

  void step(const Sample& sample) override {
    Vector<T>& z = this->vector(0);
    const T beta = 1 / (T(this->steps()) + this->schedule().a);
    z = beta * this->problem().start() + T(1 - beta) * z;
    this->descend(z, z, this->estimate_elsewhere(z, sample));
    this->count_step();
  }
};

/// `gabp` (Abe et al. 2025): z ← P(z − η (G̃(z) + μ (z − s))), with μ = c H and power 0. After every ⌈a⌉ steps k grows
/// by one, from 1, and s ← (k z + z₀)/(k + 1). The state is (z, s).
template <Scalar T>
class Gabp final : public Baseline<T, Gabp<T>> {
 public:
  Gabp(const Oracle<T>& oracle, const Schedule<T>& schedule)
      : Baseline<T, Gabp>(oracle, schedule, 2),
        period_(static_cast<Steps>(std::min(ceil(to_double(schedule.a)), 0x1p62))) {}

  void step(const Sample& sample) override {
    Vector<T>& z = this->vector(0);
    Vector<T>& s = this->vector(1);
    const T mu = this->schedule().c * this->schedule().H;
    this->descend(z, z, this->estimate(z, sample) + mu * (z - s));
    this->count_step();
    if (this->steps() % period_ != 0) return;
    const Steps updates = this->steps() / period_;
    const T k(1 + updates);
    s = (k * z + this->problem().start()) / T(k + 1);
  }

 private:
  Steps period_;
};

}  // namespace halpern::detail
