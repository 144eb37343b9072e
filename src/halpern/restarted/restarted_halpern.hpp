#pragma once

#include "halpern/refine/state_tape.hpp"
#include "halpern/restarted/scheme.hpp"

namespace halpern::detail {

/// A scheme's anchored iteration, with the anchor moved to the latest point from time to time.
///
/// Restarting once the fixed-point error has fallen by a fixed factor gives a linear rate on a sharp problem, such as
/// a linear program or a game. The other two rules, the three numbers (cuPDLPx's) and the change of the weight at a
/// restart are heuristic. No answer rests on them: a point is judged by its own error.
template <Scalar T>
class RestartedHalpern {
 public:
  RestartedHalpern(std::unique_ptr<Scheme<T>> scheme, const Vector<T>& start) : scheme_(std::move(scheme)) {
    scheme_->initialize(epoch_);
    epoch_.image = scheme_->lift(start);
    begin_epoch();
  }

  void step() {
    constexpr Steps period = 32;  // the error costs a product
    const bool first = epoch_.length == 0;
    const bool measure = first || (epoch_.length + 1) % period == 0;
    const double norm_before = epoch_.norm;
    const T error = scheme_->step(epoch_, measure);
    ++epoch_.length;
    ++steps_;
    if (!measure) return;
    if (first) first_error_ = error;
    if (epoch_.norm != norm_before || (!first && should_restart(error))) {
      scheme_->rebalance(epoch_);
      begin_epoch();
    }
    last_error_ = error;
  }

  [[nodiscard]] const Scheme<T>& scheme() const { return *scheme_; }
  [[nodiscard]] Steps steps() const { return steps_; }
  [[nodiscard]] double weight() const { return epoch_.weight; }
  [[nodiscard]] Vector<T> point() const { return scheme_->lower(epoch_.image); }
  [[nodiscard]] Vector<T> anchor() const { return scheme_->lower(epoch_.anchor); }

  void transfer(StateTape& tape) {
    tape(epoch_.anchor, epoch_.iterate, epoch_.image, epoch_.length, epoch_.weight, epoch_.norm);
    tape(steps_, first_error_, last_error_);
    scheme_->transfer(tape);
  }

 private:
  [[nodiscard]] bool should_restart(const T& error) const {
    const bool enough = error <= 0.2 * first_error_;
    const bool stalled = error <= 0.5 * first_error_ && error > last_error_;
    const bool overdue = static_cast<double>(epoch_.length) >= 0.36 * static_cast<double>(steps_);
    return enough || stalled || overdue;
  }

  void begin_epoch() {
    epoch_.anchor = epoch_.iterate = epoch_.image;
    epoch_.length = 0;
    scheme_->prepare(epoch_);
  }

  std::unique_ptr<Scheme<T>> scheme_;
  Epoch<T> epoch_;
  Steps steps_ = 0;
  T first_error_{0};
  T last_error_{0};
};

}  // namespace halpern::detail
