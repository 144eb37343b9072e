#pragma once

#include <optional>
#include <string_view>

#include "halpern/io/input/text.hpp"

namespace halpern::detail {

enum class LpSection { minimize, maximize, rows, bounds, general, binary, unsupported, end };

enum class LpRelation { at_most, equal, at_least };

/// How a file's text falls into names, numbers and signs.
enum class LpSpelling {
  usual,  ///< `3x^2` is a number, a name, a sign and a number
  pulp,   ///< blanks set everything apart, so `3x^2` is a name
  highs,  ///< likewise, and every name has a coefficient before it
};

/// A place in an LP file; a copy looks ahead. Each `take` moves on past blanks and comments to the next token, or takes
/// nothing and returns nothing.
class LpScanner {
 public:
  LpScanner(std::string_view text, LpSpelling spelling);

  bool take(char symbol);
  /// The product of a run of signs, or 0 if there is none.
  int take_sign();
  /// Without a sign.
  std::string_view take_number();
  std::string_view take_name();
  /// A name and a colon; the colon is not returned.
  std::optional<std::string_view> take_label();
  std::optional<LpRelation> take_relation();
  /// Whatever is spelled like a heading at the start of a line, although it may be a name.
  std::optional<LpSection> take_heading();

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] bool starts_line() const { return starts_line_; }
  /// The blanks so far on this line.
  [[nodiscard]] Index indent() const { return indent_; }
  [[nodiscard]] bool indented() const { return indent_ > 0; }
  /// Whether the next words head a section in some dialect of the format, but none that take_heading knows.
  [[nodiscard]] bool at_foreign_keyword() const;
  [[nodiscard]] std::string_view rest() const { return rest_; }
  /// The next characters up to a blank.
  [[nodiscard]] std::string_view word() const { return rest_.substr(0, rest_.find_first_of(" \t\n")); }
  /// Of the next token, and of the last that was taken.
  [[nodiscard]] Index line() const { return line_; }
  [[nodiscard]] Index last_line() const { return last_line_; }

 private:
  std::string_view advance(std::size_t length);
  [[nodiscard]] std::size_t name_length() const;

  std::string_view rest_;
  LpSpelling spelling_;
  Index line_ = 1;
  Index last_line_ = 1;
  bool starts_line_ = true;
  Index indent_ = 0;
};

}  // namespace halpern::detail
