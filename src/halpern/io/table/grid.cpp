#include "halpern/io/table/grid.hpp"

#include <fmt/core.h>

#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/text.hpp"

namespace halpern::detail {
namespace {

/// Lines of one sort that were passed over.
struct SkippedLines {
  Index count = 0;
  Index first = 0;

  void add(Index line) { first = count++ == 0 ? line : first; }
  void report(const Input& input, std::string_view noun) const {
    if (count > 0)
      input.note(first, fmt::format("skipped {}{}", count_of(count, noun), count > 1 ? ", from here" : ""));
  }
};

/// "-----", "|:--|--:|" or Markdown's fence. A single "-" is a missing value.
bool is_ruled(const Record& record) {
  if (record.cells[0].text.starts_with("```")) return true;
  const auto stroke = [](const Cell& cell) { return cell.text.find_first_not_of("-=_:+") == std::string_view::npos; };
  return std::ranges::all_of(record.cells, stroke) &&
         std::ranges::any_of(record.cells, [](const Cell& cell) { return cell.text.size() >= 3; });
}

}  // namespace

Grid::Grid(const Input& input, const Dialect& dialect, NumberSink& sink) : input_(&input), dialect_(dialect) {
  constexpr Index rows_to_measure = 64;
  SkippedLines comments;
  SkippedLines empty;
  SkippedLines ruled;
  Records records(input.contents(), dialect.separator);
  Record record;
  if (dialect.declared) records.next(record);
  while (records.next(record)) {
    if (record.comment) {
      comments.add(record.line);
      if (rows_.empty()) opening_comment_ = record.cells;
    } else if (std::ranges::all_of(record.cells, [](const Cell& cell) { return cell.text.empty(); })) {
      empty.add(record.line);
    } else if (is_ruled(record)) {
      ruled.add(record.line);
    } else {
      if (size() == rows_to_measure) {
        // Growing by doubling would copy the numbers, and touch twice their memory.
        const std::size_t expected = kinds_.size() * (input.contents().size() * 9 / 8 / record.offset + 1);
        sink.reserve(static_cast<Index>(std::min(expected, input.contents().size() / 2)));
      }
      push_row(record, sink);
    }
  }
  comments.report(input, "comment line");
  empty.report(input, "empty row");
  ruled.report(input, "ruled line");
  if (records.first_long_cell() > 0) input.note(records.first_long_cell(), "a quoted cell runs on to the next line");
}

CellKind Grid::push_cell(std::string_view cell, Index line, NumberSink& sink) {
  Parsed parsed = Parsed::not_a_number;
  if (dialect_.decimal == DecimalMark::point) parsed = sink.push(cell);
  if (parsed == Parsed::number) return CellKind::number;

  if (const std::optional<Spelling> spelling = spell_number(cell, dialect_.decimal)) {
    parsed = sink.push(spelling->plain);
    if (spelling->grouped && !std::exchange(seen_thousands_, true)) {
      input_->note(line, fmt::format("read {} as {}, and others like it", quote(cell), quote(spelling->plain)));
    }
    if (parsed == Parsed::number) return CellKind::number;
  }
  sink.push_double(0);
  return parsed == Parsed::out_of_range ? CellKind::faulty : kind_of_other(cell);
}

void Grid::push_row(const Record& record, NumberSink& sink) {
  GridRow row{record.offset, record.line, std::ssize(kinds_), std::ssize(record.cells), 0, {}};
  sink.require_room(size() + 1, row.width, row.first + row.width, *input_, row.line);
  for (Index j = 0; j < row.width; ++j) {
    const CellKind kind = push_cell(record.cells[j].text, record.line, sink);
    kinds_.push_back(kind);
    row.tally.add(kind);
    if (kind != CellKind::empty) row.used = j + 1;
  }
  rows_.push_back(row);
}

std::vector<Cell> Grid::cells(Index row) const {
  Record record;
  Records(input_->contents(), dialect_.separator, rows_[row].offset).next(record);
  return std::move(record.cells);
}

Cell Grid::cell(Index row, Index column) const { return column < rows_[row].width ? cells(row)[column] : Cell{}; }

std::string Grid::quoted_line(Index row) const {
  return quote(trim(*Lines(input_->contents().substr(rows_[row].offset)).next()));
}

}  // namespace halpern::detail
