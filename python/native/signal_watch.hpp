#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <thread>

#include "halpern/parallel/interruption.hpp"
#include "python/native/vector_bytes.hpp"

namespace halpern::python {

/// Runs Python's signal handlers now and then while the library works without the GIL, and interrupts the work if one
/// raises. Python runs them on its main thread alone, so a call from any other never takes the GIL for this.
class SignalWatch {
 public:
  explicit SignalWatch(bool on_main_thread)
      : listener_(on_main_thread ? std::this_thread::get_id() : std::thread::id()) {}

  void rethrow_if_raised() const {
    if (raised_) std::rethrow_exception(exception_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  bool poll() {
    if (raised_ || std::this_thread::get_id() != listener_) return raised_;
    if (Clock::now() < next_poll_) return false;
    const nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) {
      exception_ = std::make_exception_ptr(nb::python_error());
      raised_ = true;
    }
    next_poll_ = Clock::now() + interval;
    return raised_;
  }

  // Taking the GIL from a busy thread costs five milliseconds.
  static constexpr std::chrono::milliseconds interval{50};

  std::thread::id listener_;
  Clock::time_point next_poll_ = Clock::now() + interval;
  std::atomic<bool> raised_ = false;
  std::exception_ptr exception_;
  detail::InterruptScope::Question question_ = [this] { return poll(); };
  detail::InterruptScope scope_{&question_};
};

}  // namespace halpern::python
