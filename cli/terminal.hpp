#pragma once

#include "halpern/parallel/interruption.hpp"
#include "requests/command.hpp"

namespace halpern::cli {

/// Writes a result to standard output, and throws InputError if it could not be written. Under mpirun this and the
/// progress line act on rank 0 alone.
void print(std::string_view text);

/// Results go to standard output, and all else to standard error.
class Terminal final : public requests::Host {
 public:
  enum class Shows { summary, json, nothing };

  explicit Terminal(std::vector<std::string> words);

  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }
  void show(Shows shows, bool writes_json) {
    shows_ = shows;
    writes_json_ = writes_json;
  }

  [[nodiscard]] std::string call() const override;
  [[nodiscard]] bool needs_fields() const override { return writes_json_ || shows_ == Shows::json; }
  void deliver(const requests::Reply& reply) override;
  void tell(std::string_view message) override;
  void show_progress(std::string_view text) override;
  /// The first Ctrl-C or SIGTERM then only asks the work to stop. Another, two seconds later, ends the process.
  void expect_interrupts() override;

 private:
  std::vector<std::string> words_;
  Shows shows_ = Shows::summary;
  bool writes_json_ = false;
  detail::InterruptScope::Question was_interrupted_;
  detail::InterruptScope scope_{&was_interrupted_};
};

}  // namespace halpern::cli
