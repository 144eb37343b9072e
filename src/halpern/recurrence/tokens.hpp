#pragma once

#include "halpern/recurrence/recurrence.hpp"

namespace halpern::detail::recurrence {

struct Token {
  enum class Kind { name, number, symbol, end };
  Kind kind;
  std::string text;  ///< in ASCII, but for √
  Place place;

  [[nodiscard]] bool is(std::string_view other) const { return text == other; }
  /// For a message.
  [[nodiscard]] std::string shown() const;
};

/// One line of a method file and the lines that continue it. The last token is the end.
class Statement {
 public:
  Statement(const Recurrence& file, std::vector<Token> tokens) : file_(&file), tokens_(std::move(tokens)) {}

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  const Token& take();
  /// Takes the next token if it is this one.
  bool accept(std::string_view text);
  /// `wanted` ends the sentence "expected …".
  void expect(std::string_view text, std::string_view wanted);
  const Token& expect_name(std::string_view wanted);
  void expect_end() const;
  [[noreturn]] void refuse(std::string_view wanted) const;

 private:
  const Recurrence* file_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
};

/// The statements of file.text, without comments.
std::vector<Statement> statements_of(const Recurrence& file);

}  // namespace halpern::detail::recurrence
