#pragma once

#include <functional>
#include <stdexcept>
#include <utility>

namespace halpern::detail {

/// Ends work that has no partial result to return.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted before there was a result") {}
};

/// While it lives, long work on this thread, and on the threads that for_each_in_order starts from it, asks the
/// function whether to stop. It is called very often and from any of those threads, and once true it must stay so.
class InterruptScope {
 public:
  using Question = std::function<bool()>;

  explicit InterruptScope(const Question* question) : previous_(std::exchange(current_, question)) {}
  ~InterruptScope() { current_ = previous_; }
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;

  static const Question* current() { return current_; }

 private:
  static inline constinit thread_local const Question* current_ = nullptr;
  const Question* previous_;
};

inline bool interrupt_requested() { return InterruptScope::current() != nullptr && (*InterruptScope::current())(); }

inline void throw_if_interrupted() {
  if (interrupt_requested()) throw Interrupted();
}

}  // namespace halpern::detail
