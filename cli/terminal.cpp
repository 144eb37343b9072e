#include "cli/terminal.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <system_error>

#include "halpern/error.hpp"
#include "halpern/parallel/ordered_work.hpp"
#include "halpern/storage/atomic_file.hpp"

namespace halpern::cli {
namespace {

constexpr const char* clear_line = "\r\033[K";

std::atomic<std::time_t> first_interrupt = 0;

bool is_leader() { return detail::this_cluster().rank == 0; }

void on_interrupt(int signal) {
  std::time_t first = 0;
  const std::time_t now = std::time(nullptr);
  // `timeout` and some shells deliver one interrupt twice in a row, which is not a request to drop the result.
  if (first_interrupt.compare_exchange_strong(first, now) || now - first < 2) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void write_file(const std::string& path, std::string_view contents) {
  if (is_leader()) detail::write_atomically(path, contents);
}

void print(std::string_view text) {
  if (!is_leader()) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

Terminal::Terminal() : was_interrupted_([] { return first_interrupt != 0; }) {}

void Terminal::deliver(std::string_view json, std::string_view summary, bool json_was_asked_for) {
  print(json_was_asked_for ? json : summary);
}

bool Terminal::shows_progress() const { return is_leader() && isatty(STDERR_FILENO) == 1; }

void Terminal::expect_interrupts() {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, on_interrupt);
}

void Terminal::tell(std::string_view message) {
  std::fputs("halpern: ", stderr);
  while (true) {
    const std::size_t end = message.find('\n');
    std::fprintf(stderr, "%s\n", printable(message.substr(0, end)).c_str());
    if (end == std::string_view::npos) return;
    message.remove_prefix(end + 1);
  }
}

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool c1_control = byte == 0xC2 && i + 1 < text.size() && static_cast<unsigned char>(text[i + 1]) < 0xA0;
    if (c1_control) ++i;
    result += c1_control || byte < 0x20 || byte == 0x7F ? '?' : text[i];
  }
  return result;
}

ProgressLine::~ProgressLine() {
  if (shown_) std::fputs(clear_line, stderr);
}

bool ProgressLine::due(double seconds) {
  constexpr double interval = 0.2;
  if (!on_terminal_ || seconds - last_due_ < interval) return false;
  last_due_ = seconds;
  return true;
}

void ProgressLine::show(std::string_view text) {
  std::fprintf(stderr, "%s%s", clear_line, std::string(text).c_str());
  shown_ = true;
}

}  // namespace halpern::cli
