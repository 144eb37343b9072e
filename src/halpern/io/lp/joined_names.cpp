#include "halpern/io/lp/joined_names.hpp"

#include <algorithm>

#include "halpern/io/lp/scanner.hpp"

namespace halpern::detail {
namespace {

/// As in a date or a serial number. Nobody subtracts 01.
bool has_padded_number(std::string_view word) {
  for (std::size_t at = word.find("-0"); at != std::string_view::npos; at = word.find("-0", at + 1)) {
    if (at + 2 < word.size() && is_digit(word[at + 2])) return true;
  }
  return false;
}

}  // namespace

std::string_view JoinedNames::word_at(std::string_view name) const {
  const auto start = static_cast<std::size_t>(name.data() - text_.data());
  const char* end = name.data() + name.size();
  LpScanner at(text_.substr(start + name.size()), LpSpelling::usual);
  const auto take_joined = [&](std::string_view piece) {
    if (!piece.empty()) end = piece.data() + piece.size();
    return !piece.empty();
  };
  while (at.rest().data() == end && !at.rest().starts_with("->")) {
    const std::string_view minus = at.rest().substr(0, at.at_end() ? 0 : first_character(at.rest()).length);
    if (!at.take('-')) break;
    if (LpScanner(at).take_sign() != 0) {  // "Cl- + Na"
      take_joined(minus);
      continue;
    }
    if (at.rest().data() != minus.data() + minus.size()) break;
    const std::string_view number = at.take_number();
    if (!number.empty() && at.rest().data() != number.data() + number.size()) {
      // In "x-2 y" the number is a coefficient, which no name could be followed by.
      if (!at.starts_line() && !LpScanner(at).take_name().empty()) break;
      take_joined(number);
      continue;
    }
    if (!number.empty() && at.rest().starts_with('*')) break;
    if (!take_joined(at.take_name()) && !take_joined(number)) break;
  }
  const auto length = static_cast<std::size_t>(end - name.data());
  return {name.data(), length == name.size() ? 0 : length};
}

std::string JoinedNames::fault_of(std::string_view word) {
  return quote(word) + " looks like a name, but a name cannot hold a minus sign; write _ in its place, or put " +
         "blanks around the sign if it subtracts";
}

void JoinedNames::see_column(std::string_view name, Index column, Index line) {
  if (!words_.empty() && name.data() < words_.back().text.data() + words_.back().text.size()) {
    words_.back().columns.push_back(column);
  } else if (const std::string_view word = word_at(name); !word.empty()) {
    words_.push_back({word, line, {column}});
  } else {
    if (column >= std::ssize(stands_alone_)) stands_alone_.resize(column + 1);
    stands_alone_[column] = true;
  }
}

void JoinedNames::see_signs(std::string_view signs) {
  for (const char& c : signs.substr(0, signs.find('\\'))) {
    if ((c == '+' || c == '-') && is_blank(*(&c - 1))) spaces_its_signs_ = true;
  }
}

std::optional<JoinedNames::Finding> JoinedNames::judge() const {
  const auto alone = [&](Index column) { return column < std::ssize(stands_alone_) && stands_alone_[column]; };
  std::vector<const Word*> doubtful;
  for (const Word& word : words_) {
    if (has_padded_number(word.text) || (spaces_its_signs_ && std::ranges::none_of(word.columns, alone))) {
      return Finding{word.line, fault_of(word.text), true};
    }
    if (spaces_its_signs_ || !std::ranges::all_of(word.columns, alone)) doubtful.push_back(&word);
  }
  if (doubtful.empty()) return std::nullopt;
  const Index others = std::ssize(doubtful) - 1;
  return Finding{doubtful[0]->line,
                 "read " + quote(doubtful[0]->text) +
                     (others > 0 ? ", and " + count_of(others, "later word") + " like it," : "") +
                     " as a subtraction; a name cannot hold a minus sign",
                 false};
}

}  // namespace halpern::detail
