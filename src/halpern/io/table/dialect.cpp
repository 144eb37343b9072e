#include "halpern/io/table/dialect.hpp"

#include <fmt/core.h>

#include <array>

#include "halpern/io/input/numbers.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/io/table/cell.hpp"
#include "halpern/io/table/records.hpp"

namespace halpern::detail {
namespace {

/// How the top of a file splits under one separator. Only lines that hold a number are counted.
struct Trial {
  Index lines = 0;
  Index split_lines = 0;  ///< with two cells or more that are not empty
  Index numbers = 0;
  Index others = 0;
  Index run_together = 0;  ///< cells such as "1 2" or "1,", which another separator would split
  bool ragged = false;
};

bool spells_number(std::string_view cell) {
  return is_number(cell) || spell_number(cell, DecimalMark::point) || spell_number(cell, DecimalMark::comma);
}

bool runs_together(std::string_view cell) {
  if (cell.ends_with(',')) return spells_number(cell.substr(0, cell.size() - 1));
  const std::string_view first = take_word(cell);
  return spells_number(first) && spells_number(take_word(cell));
}

Trial try_separator(std::string_view text, char separator) {
  constexpr Index most_records = 100;
  constexpr Index most_cells = 20'000;
  Trial trial;
  Records records(text, separator);
  Record record;
  std::size_t width = 0;
  for (Index seen = 0; seen < most_records && trial.numbers < most_cells && records.next(record);) {
    if (record.comment) continue;
    ++seen;
    Index numbers = 0;
    Index others = 0;
    for (const Cell& cell : record.cells) {
      if (cell.text.empty()) continue;
      // Between commas, "5 250" is more likely the halves of "1,5 250,5" than thousands.
      const bool halves = separator == ',' && !cell.quoted && runs_together(cell.text);
      const bool number = !halves && spells_number(cell.text);
      ++(number ? numbers : others);
      if (!number && !cell.quoted && runs_together(cell.text)) ++trial.run_together;
    }
    const auto begins = [](const Cell& cell) { return !cell.quoted && cell.text.starts_with('"'); };
    const bool splits_quotes = separator != blank_separator && std::ranges::any_of(record.cells, begins);
    if (numbers == 0 || splits_quotes) continue;
    trial.ragged = trial.ragged || (trial.lines > 0 && record.cells.size() != width);
    width = record.cells.size();
    ++trial.lines;
    trial.split_lines += numbers + others > 1 ? 1 : 0;
    trial.numbers += numbers;
    trial.others += others;
  }
  return trial;
}

// Commas and blanks also stand inside numbers and names, so the rarer separators go first.
char find_separator(std::string_view text) {
  const Trial commas = try_separator(text, ',');
  const Trial blanks = try_separator(text, blank_separator);
  const std::string_view top = text.substr(0, 1 << 20);
  for (const char separator : {';', '|', '\t'}) {
    if (top.find(separator) == std::string_view::npos) continue;
    const Trial trial = try_separator(text, separator);
    if (2 * trial.split_lines <= std::max({trial.lines, commas.split_lines, blanks.split_lines})) continue;
    const bool padding = trial.run_together >= trial.lines || (trial.ragged && !blanks.ragged && blanks.lines > 0);
    if (separator != '\t' || !padding) return separator;
  }
  if (blanks.lines == 0) return ',';
  if (commas.lines == 0) return blank_separator;
  if (2 * commas.split_lines <= commas.lines && 2 * blanks.split_lines > blanks.lines) return blank_separator;
  if (2 * blanks.split_lines <= blanks.lines) return ',';
  return blanks.numbers - blanks.others > commas.numbers - commas.others ? blank_separator : ',';
}

/// A cell that is a number under one mark alone votes for it. One such as "1,234" is a number under both.
struct DecimalVotes {
  Index for_point = 0;  ///< less those for a comma
  Index cast = 0;
  std::string_view doubtful;
  Index doubtful_line = 0;

  void add(std::string_view cell, Index line) {
    if (cell.find_first_of(".,") == std::string_view::npos) return;
    const bool point = spell_number(cell, DecimalMark::point).has_value();
    const bool comma = spell_number(cell, DecimalMark::comma).has_value();
    if (point != comma) {
      for_point += point ? 1 : -1;
      ++cast;
    } else if (point && doubtful.find(',') == std::string_view::npos &&
               (doubtful.empty() || cell.find(',') != std::string_view::npos)) {
      doubtful = cell;
      doubtful_line = line;
    }
  }
};

DecimalMark find_decimal_mark(const Input& input, char separator) {
  constexpr Index enough_votes = 1000;
  const std::string_view text = input.contents();
  if (separator != ';' && !input.contains(separator == ',' ? '"' : ',')) return DecimalMark::point;

  // The first line and column may hold names such as "3,1", so they count only where the rest is silent.
  DecimalVotes inner;
  DecimalVotes all;
  Records records(text, separator);
  Record record;
  for (bool first = true; inner.cast < enough_votes && records.next(record);) {
    if (record.comment) continue;
    for (const Cell& cell : record.cells) {
      all.add(cell.text, record.line);
      if (!first && &cell != record.cells.data()) inner.add(cell.text, record.line);
    }
    first = false;
  }
  for (const DecimalVotes& votes : {inner, all}) {
    if (votes.for_point != 0) return votes.for_point > 0 ? DecimalMark::point : DecimalMark::comma;
  }
  if (all.cast > 0) return DecimalMark::point;  // the cells that disagree will be refused
  if (all.doubtful.find(',') != std::string_view::npos) {
    input.fail(all.doubtful_line, fmt::format("the comma in {} may mark decimals or thousands, and no other number "
                                              "shows which; pass --decimal comma or --decimal point",
                                              quote(all.doubtful)));
  }
  if (separator == ';' && !all.doubtful.empty()) {
    input.note(all.doubtful_line, fmt::format("took the point in {} to mark decimals; if it marks thousands, pass "
                                              "--decimal comma",
                                              quote(all.doubtful)));
  }
  return DecimalMark::point;
}

}  // namespace

Dialect find_dialect(const Input& input, std::optional<DecimalMark> decimal) {
  std::string_view first = *Lines(input.contents()).next();
  if (first.starts_with('"') && first.ends_with('"')) first = first.substr(1, first.size() - 2);
  Dialect dialect;
  dialect.declared = first.size() == 5 && first.starts_with("sep=") &&
                     std::string_view(",;|:\t ").find(first[4]) != std::string_view::npos;
  dialect.separator = dialect.declared ? first[4] : find_separator(input.contents());
  dialect.decimal = decimal ? *decimal : find_decimal_mark(input, dialect.separator);
  if (!decimal && dialect.decimal == DecimalMark::comma && dialect.separator != ';') {
    input.note(0, "read its commas as decimal marks, so that '3,1' is one number and not two players' payoffs");
  }
  return dialect;
}

}  // namespace halpern::detail
