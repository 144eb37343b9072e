#include "halpern/parallel/grace_period.hpp"

namespace halpern::detail {
namespace {

/// A solve has two in a row, for its step and for its measures, and should answer within a second.
constexpr std::chrono::milliseconds grace_length{200};
constexpr Index operations_between_questions = 4096;
constexpr Index operations_in_long_arithmetic = 256;

constinit thread_local GracePeriod* current_grace_period = nullptr;

}  // namespace

GracePeriod::GracePeriod()
    : outer_(std::exchange(current_grace_period, this)),
      outer_hook_(std::exchange(before_long_arithmetic, [] { throw_if_overdue(operations_in_long_arithmetic); })) {}

GracePeriod::~GracePeriod() {
  current_grace_period = outer_;
  before_long_arithmetic = outer_hook_;
}

void GracePeriod::throw_if_over(Index operations) {
  unasked_operations_ += operations;
  if (unasked_operations_ < operations_between_questions) return;
  unasked_operations_ = 0;
  if (!interrupt_requested()) return;
  const auto now = std::chrono::steady_clock::now();
  if (!end_) end_ = now + grace_length;
  if (now > *end_) throw Interrupted();
}

void throw_if_overdue(Index operations) {
  if (current_grace_period != nullptr) current_grace_period->throw_if_over(operations);
}

}  // namespace halpern::detail
