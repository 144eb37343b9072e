#include "halpern/io/table/cell.hpp"

#include <array>

#include "halpern/io/input/numbers.hpp"
#include "halpern/io/input/text.hpp"

namespace halpern::detail {
namespace {

/// Typographic signs, spaces and digits in ASCII. A currency sign becomes '$', and any other letter '?'.
std::string in_ascii(std::string_view cell) {
  using Replacement = std::pair<std::u32string_view, std::string_view>;
  static constexpr std::array<Replacement, 11> replacements{{{U"\u2212\u2010\u2011\u2012\u2013", "-"},
                                                             {U"\u00A0\u2009\u202F", " "},
                                                             {U"’", "'"},
                                                             {U"\u2044", "/"},
                                                             {U"€£¥₹", "$"},
                                                             {U"∞", "inf"},
                                                             {U"½", " 1/2"},
                                                             {U"⅓", " 1/3"},
                                                             {U"⅔", " 2/3"},
                                                             {U"¼", " 1/4"},
                                                             {U"¾", " 3/4"}}};
  constexpr char32_t full_width_shift = 0xFEE0;
  std::string ascii;
  while (!cell.empty()) {
    const auto [code, length] =
        cell[0] >= ' ' && cell[0] <= '~' ? Character{static_cast<char32_t>(cell[0]), 1} : first_character(cell);
    cell.remove_prefix(std::max<std::size_t>(length, 1));
    if (code < 0x80 || (code > full_width_shift + ' ' && code <= full_width_shift + '~')) {
      ascii += static_cast<char>(code < 0x80 ? code : code - full_width_shift);
      continue;
    }
    const auto* found = std::ranges::find_if(replacements, [letter = code](const Replacement& replacement) {
      return replacement.first.find(letter) != std::u32string_view::npos;
    });
    // A fraction's space keeps "1½" from reading as 11/2.
    const bool after_digit = !ascii.empty() && is_digit(ascii.back());
    const std::string_view replacement = found == replacements.end() ? "?" : found->second;
    ascii += replacement.size() > 1 && !after_digit ? trim(replacement) : replacement;
  }
  return ascii;
}

/// Removes the separators from a whole part such as "12,345,678", and says whether it had any.
bool ungroup(std::string& text, char other_mark) {
  const std::size_t begin = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const auto digits_end = [&](std::size_t at) {
    while (at < text.size() && is_digit(text[at])) ++at;
    return at;
  };
  std::size_t end = digits_end(begin);
  if (end == begin || end > begin + 3 || end == text.size() || text[begin] == '0') return false;
  const char separator = text[end];
  if (separator != other_mark && separator != ' ' && separator != '\'') return false;
  for (; end < text.size() && text[end] == separator; end += 4) {
    if (digits_end(end + 1) != end + 4) return false;
  }
  // "1.234e5" has no thousands, and "1 100/300" is a mixed fraction.
  if (text.find_first_of("eE/", end) != std::string::npos) return false;
  const auto whole_end = text.begin() + static_cast<Index>(end);
  text.erase(std::remove(text.begin(), whole_end, separator), whole_end);
  return true;
}

}  // namespace

std::optional<Spelling> spell_number(std::string_view cell, DecimalMark mark) {
  Spelling spelling{in_ascii(cell)};
  std::string& text = spelling.plain;
  const char other_mark = mark == DecimalMark::point ? ',' : '.';
  spelling.grouped = ungroup(text, other_mark);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char next = text[i + 1];
    if (text[i] == other_mark || (text[i] == ',' && !is_digit(next))) return std::nullopt;
    if (text[i] == ',') text[i] = '.';
    if ((text[i] == 'D' || text[i] == 'd') && (next == '+' || next == '-')) text[i] = 'e';
  }
  if (text.ends_with('%')) text = std::string(trim(text.substr(0, text.size() - 1))) + "e-2";
  return is_number(text) ? std::optional(std::move(spelling)) : std::nullopt;
}

CellKind kind_of_other(std::string_view cell) {
  static constexpr std::array<std::string_view, 20> missing{
      "na", "n/a", "nan", "-nan", "null", "none",    "missing", "<na>",  "\\n",   "?",
      ".",  "-",   "--",  "#n/a", "#nv",  "#div/0!", "#value!", "#num!", "#ref!", "#name?"};
  if (cell.empty()) return CellKind::empty;
  std::string bare = lower_case(in_ascii(cell));
  const bool foreign_letter = bare == "?" && cell != "?" && cell != "\u2014";
  if (!foreign_letter && std::ranges::find(missing, bare) != missing.end()) return CellKind::missing;

  if (bare.starts_with('(') && bare.ends_with(')') && bare.find(',') == std::string::npos) {
    bare = bare.substr(1, bare.size() - 2);
  }
  std::erase(bare, '$');
  if (bare.ends_with('-')) bare.pop_back();
  const std::string_view number = trim(bare);
  const std::string_view size = number.substr(number.starts_with('-') || number.starts_with('+') ? 1 : 0);
  const bool meant_as_number = size == "inf" || size == "infinity" || spell_number(number, DecimalMark::point) ||
                               spell_number(number, DecimalMark::comma);
  return meant_as_number ? CellKind::faulty : CellKind::text;
}

}  // namespace halpern::detail
