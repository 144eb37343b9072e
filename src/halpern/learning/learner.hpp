#pragma once

#include "halpern/methods/anchored_step.hpp"
#include "halpern/prox/checked_start.hpp"

namespace halpern {

/// One player of Section 2.1. It sees only its own noisy gradient and needs no horizon. Players who share a schedule
/// together take the steps of `single-call` on the whole game.
template <Scalar T>
class Learner {
 public:
  /// An empty start stands for the projection of 0.
  Learner(Prox<T> strategy_set, Schedule<T> schedule, Vector<T> start = {})
      : set_(std::move(strategy_set)),
        schedule_(std::move(schedule)),
        start_(detail::checked_start(set_, std::move(start))),
        action_(start_) {
    schedule_.validate();
  }

  /// What to play in this round.
  [[nodiscard]] const Vector<T>& action() const { return action_; }
  [[nodiscard]] Steps rounds() const { return rounds_; }

  /// Ends the round. `feedback` estimates the gradient of this player's loss in its own action. If it is refused, the
  /// learner stays as it was.
  void observe(const Vector<T>& feedback) {
    detail::require_size("the feedback", feedback.size(), action_.size());
    detail::require_finite("the feedback", feedback);
    detail::anchored_step(action_, start_, feedback, *set_, schedule_, rounds_++);
  }

 private:
  Prox<T> set_;
  Schedule<T> schedule_;
  Vector<T> start_;
  Vector<T> action_;
  Steps rounds_ = 0;
};

}  // namespace halpern
