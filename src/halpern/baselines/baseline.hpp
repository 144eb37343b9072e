#pragma once

#include "halpern/methods/stepper.hpp"

namespace halpern::detail {

/// What the baselines' steppers share. In their rules P is prox_{η r}, and η = η_t = 1/(H (t+a)^power).
template <Scalar T, class Derived>
class Baseline : public Stepper<T> {
 public:
  [[nodiscard]] std::unique_ptr<Stepper<T>> clone() const override {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }

 protected:
  /// G̃(z, sample), valid until the next call.
  const Vector<T>& estimate(const Vector<T>& z, const Sample& sample) {
    oracle_->evaluate(z, sample, estimate_);
    return estimate_;
  }

  /// The same at a point other than the iterate, for which an oracle that draws from the point must draw again.
  const Vector<T>& estimate_elsewhere(const Vector<T>& z, const Sample& sample) {
    return estimate(z, oracle_->draw(sample.key, z));
  }

  /// G̃(z, ξ) for a second sample, independent of the step's own: its key has a step that no run reaches.
  void estimate_anew(const Vector<T>& z, const Sample& sample, Vector<T>& value) const {
    RandomKey key = sample.key;
    key.step += Steps{1} << 62;
    oracle_->evaluate(z, oracle_->draw(key, z), value);
  }

  /// result ← P(from − η direction).
  template <class Direction>
  void descend(Vector<T>& result, const Vector<T>& from, const Direction& direction) const {
    const T eta = this->schedule().eta(this->steps());
    result = from - eta * direction;
    this->problem().regularizer().prox(eta, view(result));
  }

 private:
  friend Derived;

  Baseline(const Oracle<T>& oracle, const Schedule<T>& schedule, int vectors)
      : Stepper<T>(oracle.problem(), schedule, vectors), oracle_(&oracle), estimate_(oracle.problem().size()) {}

  const Oracle<T>* oracle_;
  Vector<T> estimate_;
};

}  // namespace halpern::detail
