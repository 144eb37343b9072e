#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// As a separator, any run of spaces and tabs.
inline constexpr char blank_separator = ' ';

struct Cell {
  std::string_view text;  ///< trimmed, and without its quotes
  bool quoted = false;

  /// With doubled quotes made single, on one line.
  [[nodiscard]] std::string name() const;
};

struct Record {
  std::size_t offset = 0;
  Index line = 0;
  bool comment = false;  ///< it begins with '#', '%' or "//", which the cells leave out
  std::vector<Cell> cells;
};

/// Splits a decoded text into cells, as RFC 4180 does. A quote that does not enclose a whole cell is a character like
/// any other. Empty lines are passed over.
class Records {
 public:
  Records(std::string_view text, char separator, std::size_t offset = 0)
      : text_(text), separator_(separator), at_(offset) {}

  /// False at the end of the text.
  bool next(Record& record);

  /// The same in steps: open() leaves the record's cells empty, and take() gives them until it gives nothing.
  bool open(Record& record);
  std::optional<Cell> take();
  void take_all(Record& record);
  /// The text from the open record's next cell on, or nothing if it has no more.
  [[nodiscard]] std::string_view rest() const { return open_ ? text_.substr(at_) : std::string_view(); }
  /// Passes over whole cells of rest(), with the separator or line end after the last.
  void skip(std::size_t bytes);

  /// The first line so far on which a quoted cell runs on to the next, or 0.
  [[nodiscard]] Index first_long_cell() const { return first_long_cell_; }

 private:
  void skip_padding();
  bool take_comment_mark();
  std::optional<Cell> take_quoted();
  Cell take_plain();

  std::string_view text_;  // ends with '\n', which stops every scan
  char separator_;
  std::size_t at_;
  Index line_ = 1;
  bool open_ = false;
  bool in_comment_ = false;
  Index first_long_cell_ = 0;
};

}  // namespace halpern::detail
