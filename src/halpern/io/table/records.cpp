#include "halpern/io/table/records.hpp"

#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/io/table/cell.hpp"

namespace halpern::detail {

std::string Cell::name() const {
  std::string name;
  for (std::size_t i = 0; i < text.size(); ++i) {
    name += text[i] == '\n' ? ' ' : text[i];
    if (quoted && text[i] == '"') ++i;
  }
  return name;
}

void Records::skip_padding() {
  while (text_[at_] == ' ' || (text_[at_] == '\t' && separator_ != '\t')) ++at_;
}

bool Records::take_comment_mark() {
  const std::string_view rest = text_.substr(at_);
  const std::size_t length = rest.starts_with("//") ? 2 : rest[0] == '#' || rest.starts_with("% ") ? 1 : 0;
  if (length == 0) return false;
  // "#1" is a name, and "#N/A" a spreadsheet's missing value.
  const std::string_view word = rest.substr(0, rest.find_first_of(",;| \t\n"));
  if (rest[0] == '#' && (is_digit(rest[1]) || kind_of_other(word) == CellKind::missing)) return false;
  at_ += length;
  return true;
}

std::optional<Cell> Records::take_quoted() {
  if (text_[at_] != '"') return std::nullopt;
  const std::size_t begin = at_ + 1;
  std::size_t end = text_.find('"', begin);
  while (end != std::string_view::npos && text_[end + 1] == '"') end = text_.find('"', end + 2);
  if (end == std::string_view::npos) return std::nullopt;

  const std::string_view inside = text_.substr(begin, end - begin);
  const Index breaks = std::ranges::count(inside, '\n');
  at_ = end + 1;
  if (separator_ != blank_separator) skip_padding();
  const char after = text_[at_];
  if ((after != separator_ && after != '\n' && !(separator_ == blank_separator && after == '\t')) ||
      (in_comment_ && breaks > 0)) {
    at_ = begin - 1;
    return std::nullopt;
  }
  if (breaks > 0 && first_long_cell_ == 0) first_long_cell_ = line_;
  line_ += breaks;
  return Cell{trim(inside), true};
}

Cell Records::take_plain() {
  const char separator = separator_;
  const char other = separator == blank_separator ? '\t' : separator;
  const char* const begin = &text_[at_];
  const char* end = begin;
  while (*end != separator && *end != other && *end != '\n') ++end;
  at_ += end - begin;
  return {trim({begin, end})};
}

bool Records::open(Record& record) {
  for (;; ++at_, ++line_) {
    if (at_ == text_.size()) return false;
    record.offset = at_;
    skip_padding();
    if (text_[at_] != '\n') break;
  }
  record.line = line_;
  record.comment = in_comment_ = take_comment_mark();
  record.cells.clear();
  open_ = true;
  return true;
}

void Records::skip(std::size_t bytes) {
  at_ += bytes;
  if (bytes == 0 || text_[at_ - 1] != '\n') return;
  open_ = false;
  ++line_;
}

std::optional<Cell> Records::take() {
  if (!open_) return std::nullopt;
  skip_padding();
  const bool remark = text_[at_] == '#' && is_blank(text_[at_ + 1]);
  if (separator_ == blank_separator && (remark || text_[at_] == '\n')) {
    skip(text_.find('\n', at_) + 1 - at_);
    return std::nullopt;
  }
  std::optional<Cell> cell = take_quoted();
  if (!cell) cell = take_plain();
  skip(1);
  return cell;
}

void Records::take_all(Record& record) {
  while (const std::optional<Cell> cell = take()) {
    if (std::ssize(record.cells) <= limits::dimension) record.cells.push_back(*cell);
  }
}

bool Records::next(Record& record) {
  if (!open(record)) return false;
  take_all(record);
  return true;
}

}  // namespace halpern::detail
