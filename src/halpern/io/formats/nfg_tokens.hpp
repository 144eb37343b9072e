#pragma once

#include "halpern/io/input/input.hpp"

namespace halpern::detail {

/// The braces, quoted strings and words of a Gambit file. A comma counts as a blank.
class NfgTokens {
 public:
  explicit NfgTokens(const Input& input) : input_(&input), rest_(input.contents()) { skip_blanks(); }

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] bool at(char first) const { return rest_.starts_with(first); }
  /// Of the token that was taken last.
  [[nodiscard]] Index line() const { return taken_line_; }

  /// Takes the brace if it is next.
  bool accept(char brace);
  void expect(char brace, std::string_view what);
  std::string_view word(std::string_view what);
  std::string string(std::string_view what);
  /// Fails, naming the next token.
  [[noreturn]] void expected(std::string_view what) const;

 private:
  void advance(std::size_t length);
  void skip_blanks();

  const Input* input_;
  std::string_view rest_;
  Index next_line_ = 1;
  Index taken_line_ = 1;
};

}  // namespace halpern::detail
