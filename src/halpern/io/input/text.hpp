#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }

struct Character {
  char32_t code;
  std::size_t length;  ///< 0 if the text does not begin with valid UTF-8
};
Character first_character(std::string_view text);

/// Without blanks at its ends, non-breaking and zero-width ones included.
std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);

/// A user's text for a message: in quotes, on one line, and cut short if long.
std::string quote(std::string_view text);
/// "1 row", "2 rows".
std::string count_of(Index count, std::string_view noun);

/// Removes the first run of characters that are not blank, and returns it; empty if there is none.
std::string_view take_word(std::string_view& text);
/// Digits alone. A number too large for an Index gives the largest Index, which is beyond every limit.
std::optional<Index> parse_count(std::string_view text);

/// The lines of a decoded text.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  /// The next line, without its end.
  std::optional<std::string_view> next();
  /// Of the line that next() last gave, from 1.
  [[nodiscard]] Index number() const { return number_; }

 private:
  std::string_view rest_;
  Index number_ = 0;
};

}  // namespace halpern::detail
