#pragma once

#include <string>
#include <string_view>

namespace halpern::cli {

/// Writes a result to standard output, and throws InputError if it could not be written.
void print(std::string_view text);

/// Replaces a file's contents atomically. Under mpirun this, print and the progress line act on rank 0 alone.
void write_file(const std::string& path, std::string_view contents);

/// Writes "halpern: message" to standard error.
void tell(std::string_view message);

/// A user's text with its control characters replaced, so that it cannot drive the terminal.
std::string printable(std::string_view text);

/// One line on standard error that is rewritten in place, if that is a terminal, and cleared with the object.
class ProgressLine {
 public:
  ProgressLine();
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

/// From now on the first Ctrl-C or SIGTERM only makes interrupted() true. Another, two seconds later, ends the process.
void catch_interrupts();
bool interrupted();

}  // namespace halpern::cli
