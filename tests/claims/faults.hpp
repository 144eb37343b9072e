#pragma once

#include "halpern/methods/method.hpp"
#include "halpern/methods/stepper.hpp"

namespace halpern::testing {

enum class Fault {
  none,
  no_anchor,
  anchor_at_origin,
  anchor_at_last_iterate,
  late_schedule,  ///< step t takes the values of t + 1
  early_schedule,
  late_beta,
  late_eta,
  late_alpha,
  independent_samples,
  wrong_sign,  ///< of storm's correction
};

/// All three methods, with one fault.
template <Scalar T>
class FaultyStepper final : public Stepper<T> {
 public:
  FaultyStepper(Fault fault, Method method, const Oracle<T>& oracle, const Schedule<T>& schedule)
      : Stepper<T>(oracle.problem(), schedule, 3), fault_(fault), method_(method), oracle_(&oracle) {}

  void step(const Sample& sample) override {
    Vector<T>& z = this->vector(0);
    Vector<T>& previous = this->vector(1);
    Vector<T>& v = this->vector(2);
    Vector<T> direction = this->problem()(z);
    if (method_ != Method::anchored) oracle_->evaluate(z, sample, direction);
    if (method_ == Method::storm && this->steps() > 0) correct(direction, sample);
    v = direction;

    const T beta = fault_ == Fault::no_anchor ? T(0) : this->schedule().beta(index(Fault::late_beta));
    const T eta = this->schedule().eta(index(Fault::late_eta));
    for (Index i = 0; i < z.size(); ++i) {
      T anchor = fault_ == Fault::anchor_at_last_iterate ? previous[i] : this->problem().start()[i];
      if (fault_ == Fault::anchor_at_origin) anchor = 0;
      previous[i] = z[i];
      z[i] = (1 - beta) * z[i] + beta * anchor - eta * v[i];
    }
    this->problem().regularizer().prox(eta, view(z));
    this->count_step();
  }

  [[nodiscard]] std::unique_ptr<Stepper<T>> clone() const override { return std::make_unique<FaultyStepper>(*this); }

 private:
  [[nodiscard]] Steps index(Fault late) const {
    if (fault_ == Fault::early_schedule) return std::max<Steps>(this->steps() - 1, 0);
    return this->steps() + (fault_ == late || fault_ == Fault::late_schedule ? 1 : 0);
  }

  void correct(Vector<T>& direction, Sample sample) {
    const Vector<T>& previous = this->vector(1);
    if (fault_ == Fault::independent_samples)
      sample = oracle_->draw({12345, sample.key.replica, this->steps()}, previous);
    Vector<T> at_previous(previous.size());
    oracle_->evaluate(previous, sample, at_previous);
    const T kept = (1 - this->schedule().alpha(index(Fault::late_alpha))) * (fault_ == Fault::wrong_sign ? -1 : 1);
    for (Index i = 0; i < direction.size(); ++i) direction[i] += kept * (this->vector(2)[i] - at_previous[i]);
  }

  Fault fault_;
  Method method_;
  const Oracle<T>* oracle_;
};

/// Another oracle plus a constant in its first coordinate.
template <Scalar T>
class BiasedOracle final : public Oracle<T> {
 public:
  BiasedOracle(std::shared_ptr<const Oracle<T>> inner, double bias)
      : Oracle<T>(inner->problem()), inner_(std::move(inner)), bias_(bias) {}

  [[nodiscard]] std::string_view name() const override { return "biased"; }
  [[nodiscard]] Constants<T> constants() const override {
    Constants<T> constants = inner_->constants();
    constants.sigma += bias_;  // so that the bias is the only fault
    return constants;
  }
  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& z) const override { return inner_->draw(key, z); }
  [[nodiscard]] std::vector<Outcome<T>> outcomes(const Vector<T>& z) const override { return inner_->outcomes(z); }
  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override {
    inner_->evaluate(z, sample, estimate);
    estimate[0] += bias_;
  }

 private:
  std::shared_ptr<const Oracle<T>> inner_;
  double bias_;
};

}  // namespace halpern::testing
