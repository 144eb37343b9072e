#pragma once

#include "halpern/baselines/baseline.hpp"

namespace halpern::detail {

/// `sgda`: z ← P(z − η G̃(z)). `extragradient`: w = P(z − η G̃(z)), then z ← P(z − η G̃(w)) with a second sample. Both
/// have power 1/2. The averaged forms report the plain mean of the new z, or of w, and their state is (mean, z).
template <Scalar T>
class Classical final : public Baseline<T, Classical<T>> {
 public:
  struct Form {
    bool extragradient;
    bool averaged;
  };

  Classical(const Oracle<T>& oracle, const Schedule<T>& schedule, Form form)
      : Baseline<T, Classical>(oracle, schedule, form.averaged ? 2 : 1),
        form_(form),
        midpoint_(oracle.problem().size()),
        at_midpoint_(oracle.problem().size()) {}

  void step(const Sample& sample) override {
    Vector<T>& z = this->vector(form_.averaged ? 1 : 0);
    const Vector<T>& g = form_.averaged ? this->estimate_elsewhere(z, sample) : this->estimate(z, sample);
    if (form_.extragradient) {
      this->descend(midpoint_, z, g);
      this->estimate_anew(midpoint_, sample, at_midpoint_);
    }
    this->descend(z, z, form_.extragradient ? at_midpoint_ : g);
    this->count_step();
    if (!form_.averaged) return;
    Vector<T>& mean = this->vector(0);
    mean += T(1 / T(this->steps())) * ((form_.extragradient ? midpoint_ : z) - mean);
  }

  [[nodiscard]] Steps oracle_calls() const override { return (form_.extragradient ? 2 : 1) * this->steps(); }

 private:
  Form form_;
  Vector<T> midpoint_;
  Vector<T> at_midpoint_;
};

}  // namespace halpern::detail
