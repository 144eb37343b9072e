#pragma once

#include <string>
#include <string_view>

namespace halpern::requests {

struct Reply;

/// Whoever makes a request: a terminal, or Python. A host that can be interrupted also opens an InterruptScope.
class Host {
 public:
  virtual ~Host() = default;

  /// What the user typed, for a report.
  [[nodiscard]] virtual std::string call() const = 0;
  virtual void deliver(const Reply& reply) = 0;
  /// A warning, or a note on what was skipped or assumed.
  virtual void tell(std::string_view message) = 0;

  /// False if only the summary will be seen, so that fields which take long to make can be left out.
  [[nodiscard]] virtual bool needs_fields() const { return true; }
  /// Rewrites one line in place; an empty text clears it.
  virtual void show_progress(std::string_view /*text*/) {}
  /// From now on there is a result to return if the work is interrupted.
  virtual void expect_interrupts() {}
};

/// The host's line of progress, which is cleared with the object.
class ProgressLine {
 public:
  explicit ProgressLine(Host& host) : host_(host) {}
  ~ProgressLine() {
    if (last_due_ > 0) show("");
  }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  /// Whether it is time to show something new, so many seconds into the work.
  [[nodiscard]] bool due(double seconds) {
    constexpr double interval = 0.2;
    if (seconds - last_due_ < interval) return false;
    last_due_ = seconds;
    return true;
  }
  void show(std::string_view text) { host_.show_progress(text); }

 private:
  Host& host_;
  double last_due_ = 0;
};

}  // namespace halpern::requests
