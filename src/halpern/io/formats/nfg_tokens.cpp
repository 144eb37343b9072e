#include "halpern/io/formats/nfg_tokens.hpp"

#include <fmt/core.h>

#include "halpern/io/input/text.hpp"

namespace halpern::detail {

void NfgTokens::skip_blanks() {
  for (; !rest_.empty() && (is_blank(rest_[0]) || at('\n') || at(',')); rest_.remove_prefix(1)) {
    next_line_ += at('\n') ? 1 : 0;
  }
}

void NfgTokens::advance(std::size_t length) {
  taken_line_ = next_line_;
  next_line_ += std::ranges::count(rest_.substr(0, length), '\n');
  rest_.remove_prefix(length);
  skip_blanks();
}

void NfgTokens::expected(std::string_view what) const {
  if (at_end()) input_->fail(taken_line_, fmt::format("expected {}, but the file ends", what));
  input_->fail(next_line_, fmt::format("expected {}, but found {}", what, quote(*Lines(rest_).next())));
}

bool NfgTokens::accept(char brace) {
  if (!at(brace)) return false;
  advance(1);
  return true;
}

void NfgTokens::expect(char brace, std::string_view what) {
  if (!accept(brace)) expected(fmt::format("'{}' {}", brace, what));
}

std::string_view NfgTokens::word(std::string_view what) {
  const std::string_view word = rest_.substr(0, rest_.find_first_of(" \t\n,{}\""));
  if (word.empty()) expected(what);
  advance(word.size());
  return word;
}

std::string NfgTokens::string(std::string_view what) {
  if (!at('"')) expected(fmt::format("{} in quotes", what));
  std::string text;
  for (std::size_t i = 1; i < rest_.size(); ++i) {
    if (rest_[i] == '"') {
      advance(i + 1);
      return text;
    }
    if (rest_.substr(i).starts_with("\\\"") || rest_.substr(i).starts_with("\\\\")) ++i;
    text += rest_[i];
  }
  input_->fail(next_line_, "a quote is never closed");
}

}  // namespace halpern::detail
