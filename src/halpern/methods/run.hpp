#pragma once

#include "halpern/methods/stepper.hpp"

namespace halpern {

/// A method together with its samples: advance, look, go on. Neither looking nor the way the steps are split among
/// calls changes a bit of what follows. The oracle must outlive the run.
template <Scalar T>
class Run {
 public:
  virtual ~Run() = default;

  virtual void advance(Steps count) = 0;

  [[nodiscard]] virtual Vector<T> point() const = 0;
  [[nodiscard]] virtual Steps steps() const = 0;
  [[nodiscard]] virtual Steps oracle_calls() const = 0;
  /// The code that takes the steps: "generic", or a tuned kernel's name.
  [[nodiscard]] virtual std::string kernel() const = 0;

  /// The state is the generic stepper's, whatever the kernel. A run restored from one that was taken at a multiple of
  /// state_period() goes on with the same bits; from any other, with the same values up to rounding.
  [[nodiscard]] virtual MethodState<T> state() const = 0;
  virtual void restore(const MethodState<T>& state) = 0;
  [[nodiscard]] virtual Steps state_period() const { return 1; }

  /// Internal.
  [[nodiscard]] virtual detail::Findings<T> findings() const { return {}; }
};

/// Any stepper, fed with the oracle's samples for the key's seed and replica.
template <Scalar T>
class GenericRun final : public Run<T> {
 public:
  GenericRun(std::unique_ptr<Stepper<T>> stepper, const Oracle<T>& oracle, const RandomKey& key)
      : stepper_(std::move(stepper)), oracle_(&oracle), key_(key) {}

  void advance(Steps count) override {
    for (Steps done = 0; done < count; ++done) {
      key_.step = stepper_->steps();
      stepper_->step(oracle_->draw(key_, stepper_->point()));
    }
  }

  [[nodiscard]] Vector<T> point() const override { return stepper_->returned_point(); }
  [[nodiscard]] Steps steps() const override { return stepper_->steps(); }
  [[nodiscard]] Steps oracle_calls() const override { return stepper_->oracle_calls(); }
  [[nodiscard]] std::string kernel() const override { return "generic"; }
  [[nodiscard]] MethodState<T> state() const override { return stepper_->state(); }
  void restore(const MethodState<T>& state) override { stepper_->restore(state); }
  [[nodiscard]] detail::Findings<T> findings() const override { return stepper_->findings(); }

 private:
  std::unique_ptr<Stepper<T>> stepper_;
  const Oracle<T>* oracle_;
  RandomKey key_;
};

}  // namespace halpern
