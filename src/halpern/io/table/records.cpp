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

bool Records::take_quoted(Record& record) {
  if (text_[at_] != '"') return false;
  const std::size_t begin = at_ + 1;
  std::size_t end = text_.find('"', begin);
  while (end != std::string_view::npos && text_[end + 1] == '"') end = text_.find('"', end + 2);
  if (end == std::string_view::npos) return false;

  const std::string_view inside = text_.substr(begin, end - begin);
  const Index breaks = std::ranges::count(inside, '\n');
  at_ = end + 1;
  if (separator_ != blank_separator) skip_padding();
  const char after = text_[at_];
  if ((after != separator_ && after != '\n' && !(separator_ == blank_separator && after == '\t')) ||
      (record.comment && breaks > 0)) {
    at_ = begin - 1;
    return false;
  }
  if (breaks > 0 && first_long_cell_ == 0) first_long_cell_ = line_;
  line_ += breaks;
  record.cells.push_back({trim(inside), true});
  return true;
}

void Records::take_plain(Record& record) {
  const char separator = separator_;
  const char other = separator == blank_separator ? '\t' : separator;
  const char* const begin = &text_[at_];
  const char* end = begin;
  while (*end != separator && *end != other && *end != '\n') ++end;
  at_ += end - begin;
  record.cells.push_back({trim({begin, end})});
}

bool Records::next(Record& record) {
  for (;; ++at_, ++line_) {
    if (at_ == text_.size()) return false;
    record.offset = at_;
    skip_padding();
    if (text_[at_] != '\n') break;
  }
  record.line = line_;
  record.comment = take_comment_mark();
  record.cells.clear();
  for (;; ++at_) {
    skip_padding();
    const bool remark = text_[at_] == '#' && is_blank(text_[at_ + 1]);
    if (separator_ == blank_separator && (remark || text_[at_] == '\n')) break;
    if (!take_quoted(record)) take_plain(record);
    // One cell over the limit is enough to refuse the table.
    if (text_[at_] == '\n' || std::ssize(record.cells) > limits::dimension) break;
  }
  at_ = text_.find('\n', at_) + 1;
  ++line_;
  return true;
}

}  // namespace halpern::detail
