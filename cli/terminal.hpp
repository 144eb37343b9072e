#pragma once

#include <string>
#include <string_view>

#include "cli/host.hpp"
#include "halpern/parallel/interruption.hpp"

namespace halpern::cli {

/// Writes a result to standard output, and throws InputError if it could not be written.
void print(std::string_view text);

/// Replaces a file's contents atomically. Under mpirun this, print and the progress line act on rank 0 alone.
void write_file(const std::string& path, std::string_view contents);

/// Results go to standard output, and all else to standard error.
class Terminal final : public Host {
 public:
  Terminal();

  void deliver(std::string_view json, std::string_view summary, bool json_was_asked_for) override;
  void tell(std::string_view message) override;
  [[nodiscard]] bool shows_progress() const override;
  /// The first Ctrl-C or SIGTERM then only asks the work to stop. Another, two seconds later, ends the process.
  void expect_interrupts() override;

 private:
  detail::InterruptScope::Question was_interrupted_;
  detail::InterruptScope scope_{&was_interrupted_};
};

/// A user's text with its control characters replaced, so that it cannot drive the terminal.
std::string printable(std::string_view text);

/// One line on standard error that is rewritten in place, if the host shows progress, and cleared with the object.
class ProgressLine {
 public:
  explicit ProgressLine(const Host& host) : on_terminal_(host.shows_progress()) {}
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  /// Whether it is time to show something new, so many seconds into the work.
  [[nodiscard]] bool due(double seconds);
  void show(std::string_view text);

 private:
  bool on_terminal_;
  bool shown_ = false;
  double last_due_ = 0;
};

}  // namespace halpern::cli
