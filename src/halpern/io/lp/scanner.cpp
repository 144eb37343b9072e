#include "halpern/io/lp/scanner.hpp"

#include <algorithm>
#include <array>

namespace halpern::detail {
namespace {

using LpKeyword = std::pair<std::string_view, LpSection>;

/// A keyword comes before any that it begins with.
constexpr auto lp_keywords = std::to_array<LpKeyword>({
    {"minimize", LpSection::minimize},
    {"minimise", LpSection::minimize},
    {"minimum", LpSection::minimize},
    {"min", LpSection::minimize},
    {"maximize", LpSection::maximize},
    {"maximise", LpSection::maximize},
    {"maximum", LpSection::maximize},
    {"max", LpSection::maximize},
    {"subject to", LpSection::rows},
    {"such that", LpSection::rows},
    {"s.t.", LpSection::rows},
    {"st.", LpSection::rows},
    {"st", LpSection::rows},
    {"lazy constraints", LpSection::rows},
    {"bounds", LpSection::bounds},
    {"bound", LpSection::bounds},
    {"general constraints", LpSection::unsupported},
    {"generals", LpSection::general},
    {"general", LpSection::general},
    {"gen", LpSection::general},
    {"integers", LpSection::general},
    {"integer", LpSection::general},
    {"binaries", LpSection::binary},
    {"binary", LpSection::binary},
    {"bin", LpSection::binary},
    {"semi-continuous", LpSection::unsupported},
    {"semis", LpSection::unsupported},
    {"semi", LpSection::unsupported},
    {"sos", LpSection::unsupported},
    {"user cuts", LpSection::unsupported},
    {"pwlobj", LpSection::unsupported},
    {"end", LpSection::end},
});

/// Of Gurobi, CPLEX, Xpress, LINDO and lp_solve.
constexpr auto foreign_lp_keywords = std::to_array<std::string_view>({"scenario",
                                                                      "scenarios",
                                                                      "multi-objectives",
                                                                      "multi-objective",
                                                                      "gencons",
                                                                      "genconstrs",
                                                                      "g.c.",
                                                                      "pwl",
                                                                      "model cuts",
                                                                      "delayed rows",
                                                                      "partial integers",
                                                                      "partial integer",
                                                                      "p.i.",
                                                                      "s.i.",
                                                                      "s.c.",
                                                                      "semicontinuous",
                                                                      "semi-integer",
                                                                      "semi-integers",
                                                                      "sos1",
                                                                      "sos2",
                                                                      "sets",
                                                                      "indicators",
                                                                      "int",
                                                                      "ints",
                                                                      "gens",
                                                                      "gin",
                                                                      "bins",
                                                                      "free",
                                                                      "sec"});

constexpr auto pulp_headings = std::to_array<std::string_view>(
    {"Minimize", "Maximize", "Subject To", "Bounds", "Generals", "Binaries", "SOS", "End"});

// Text from a web page or a word processor has these.
constexpr std::string_view unbroken_blank = "\u00A0";
bool starts_with_dash(std::string_view text) { return text.starts_with("\u2212") || text.starts_with("\u2013"); }

bool is_among(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

/// How much of the text spells the keyword, in either case and with any blanks for its blank; 0 if it does not.
std::size_t keyword_length(std::string_view text, std::string_view keyword) {
  std::size_t at = 0;
  for (const char letter : keyword) {
    if (at == text.size()) return 0;
    const char c = text[at++];
    if (letter == ' ' ? !is_blank(c) : c != letter && !(c >= 'A' && c <= 'Z' && c - 'A' + 'a' == letter)) return 0;
    while (letter == ' ' && at < text.size() && is_blank(text[at])) ++at;
  }
  return at == text.size() || is_among(text[at], " \t\n\\:") ? at : 0;
}

std::size_t decimal_length(std::string_view text) {
  const auto after_digits = [&](std::size_t at) {
    while (at < text.size() && is_digit(text[at])) ++at;
    return at;
  };
  const auto has = [&](std::size_t at, std::string_view set) { return at < text.size() && is_among(text[at], set); };
  std::size_t end = after_digits(0);
  if (has(end, ".")) end = after_digits(end + 1);
  if (end == 0 || text.substr(0, end) == ".") return 0;
  if (!has(end, "eE")) return end;
  const std::size_t exponent = end + (has(end + 1, "+-") ? 2 : 1);
  return after_digits(exponent) > exponent ? after_digits(exponent) : end;
}

}  // namespace

LpScanner::LpScanner(std::string_view text, LpSpelling spelling) : rest_(text), spelling_(spelling) { advance(0); }

std::string_view LpScanner::advance(std::size_t length) {
  const std::string_view taken = rest_.substr(0, length);
  rest_.remove_prefix(length);
  if (length > 0) starts_line_ = false;
  last_line_ = line_;
  while (!rest_.empty()) {
    std::size_t skipped = 1;
    if (rest_.front() == '\n') {
      ++line_;
      starts_line_ = true;
      indent_ = 0;
    } else if (rest_.front() == '\\') {
      skipped = std::min(rest_.find('\n'), rest_.size());
    } else if (is_blank(rest_.front())) {
      ++indent_;
    } else if (rest_.starts_with(unbroken_blank)) {
      skipped = unbroken_blank.size();
      ++indent_;
    } else {
      break;
    }
    rest_.remove_prefix(skipped);
  }
  return taken;
}

bool LpScanner::take(char symbol) {
  if (symbol == '-' && starts_with_dash(rest_)) return !advance(first_character(rest_).length).empty();
  if (!rest_.starts_with(symbol) || (spelling_ == LpSpelling::pulp && !is_among(symbol, "+-[]"))) return false;
  advance(1);
  return true;
}

int LpScanner::take_sign() {
  int sign = 0;
  for (bool minus = take('-'); minus || take('+'); minus = take('-')) sign = (sign < 0) == minus ? 1 : -1;
  return sign;
}

std::string_view LpScanner::take_number() {
  std::size_t length = decimal_length(rest_);
  if (length == 0 || (spelling_ != LpSpelling::usual && length != word().size())) return {};
  if (rest_.substr(length).starts_with('/')) length += 1 + decimal_length(rest_.substr(length + 1));
  return advance(length);
}

/// An index in brackets, as in x[a-b,2], is part of a name.
std::size_t LpScanner::name_length() const {
  if (spelling_ != LpSpelling::usual) {
    const std::string_view name = word();
    return name == "<=" || name == "=" || name.find_first_of("+-[]>") != std::string_view::npos ? 0 : name.size();
  }
  std::size_t length = 0;
  for (Index depth = 0; length < rest_.size(); ++length) {
    const char c = rest_[length];
    const std::string_view here = rest_.substr(length);
    if (is_among(c, " \t\n\\") || here.starts_with(unbroken_blank)) break;
    if (c == '[' && length > 0) {
      ++depth;
    } else if (depth > 0) {
      depth -= c == ']' ? 1 : 0;
    } else if (is_among(c, "+-*^<>=:[]") || starts_with_dash(here)) {
      break;
    }
  }
  return length;
}

std::string_view LpScanner::take_name() {
  const bool numeric = spelling_ == LpSpelling::usual && decimal_length(rest_) > 0;
  const std::size_t length = numeric ? 0 : name_length();
  return length == 0 ? std::string_view() : advance(length);
}

std::optional<std::string_view> LpScanner::take_label() {
  if (spelling_ != LpSpelling::usual) {
    if (!word().ends_with(':')) return std::nullopt;
    const std::string_view label = advance(word().size());
    return label.substr(0, label.size() - 1);
  }
  // A label is in no expression, so it may hold signs.
  LpScanner ahead = *this;
  const std::string_view label = ahead.advance(std::min(rest_.find_first_of(" \t\n\\:<>="), rest_.size()));
  if (!ahead.take(':')) return std::nullopt;
  *this = ahead;
  return label;
}

std::optional<LpRelation> LpScanner::take_relation() {
  for (const std::string_view symbol : {"<=", "=<", ">=", "=>", "==", "<", ">", "="}) {
    if (!rest_.starts_with(symbol)) continue;
    advance(symbol.size());
    if (symbol.find('<') != std::string_view::npos) return LpRelation::at_most;
    return symbol.find('>') != std::string_view::npos ? LpRelation::at_least : LpRelation::equal;
  }
  return std::nullopt;
}

bool LpScanner::at_foreign_keyword() const {
  return std::ranges::any_of(foreign_lp_keywords,
                             [&](std::string_view keyword) { return keyword_length(rest_, keyword) > 0; });
}

std::optional<LpSection> LpScanner::take_heading() {
  if (!starts_line_ || (indented() && spelling_ != LpSpelling::usual)) return std::nullopt;
  for (const auto& [keyword, section] : lp_keywords) {
    const std::size_t length = keyword_length(rest_, keyword);
    if (length == 0) continue;
    if (spelling_ == LpSpelling::pulp && std::ranges::count(pulp_headings, rest_.substr(0, length)) == 0) break;
    advance(length);
    return section;
  }
  return std::nullopt;
}

}  // namespace halpern::detail
