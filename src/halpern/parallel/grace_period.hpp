#pragma once

#include <chrono>
#include <optional>

#include "halpern/parallel/interruption.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// After an interrupt, the work in hand is worth finishing, but not at any price. While this lives, its thread gets a
/// moment to finish, and then throw_if_overdue abandons the work, in whatever state it is. Arithmetic on long BigFloats
/// calls that by itself.
class GracePeriod {
 public:
  GracePeriod();
  ~GracePeriod();
  GracePeriod(const GracePeriod&) = delete;
  GracePeriod& operator=(const GracePeriod&) = delete;

  void throw_if_over(Index operations);

 private:
  GracePeriod* outer_;
  ArithmeticHook outer_hook_;
  Index unasked_operations_ = 0;
  std::optional<std::chrono::steady_clock::time_point> end_;
};

/// Throws Interrupted once a GracePeriod is over. `operations` is about the work since the last call, so that a short
/// loop seldom pays for asking.
void throw_if_overdue(Index operations);

/// Does the work in a GracePeriod of its own. False if an interrupt has abandoned the work.
template <class Work>
bool finishes_in_time(const Work& work) {
  try {
    const GracePeriod grace;
    work();
    return true;
  } catch (const Interrupted&) {
    return false;
  }
}

}  // namespace halpern::detail
