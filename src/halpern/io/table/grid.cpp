#include "halpern/io/table/grid.hpp"

#include <fmt/core.h>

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
bool is_ruled(const std::vector<Cell>& cells) {
  if (cells[0].text.starts_with("```")) return true;
  const auto stroke = [](const Cell& cell) { return cell.text.find_first_not_of("-=_:+") == std::string_view::npos; };
  return std::ranges::all_of(cells, stroke) &&
         std::ranges::any_of(cells, [](const Cell& cell) { return cell.text.size() >= 3; });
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
  while (records.open(record)) {
    input.passed(record.offset);
    if (record.comment) {
      records.take_all(record);
      comments.add(record.line);
      if (rows_.empty()) opening_comment_ = record.cells;
      continue;
    }
    if (size() == rows_to_measure) {
      // Growing by doubling would copy the numbers, and touch twice their memory.
      const std::size_t bytes = input.contents().size();
      sink.reserve(static_cast<Index>(std::min(kinds_.size() * (bytes * 9 / 8 / record.offset + 1), bytes / 2)));
    }
    push_row(record, records, sink);
    const Tally& tally = rows_.back().tally;
    if (tally.filled() == 0 || (tally.numbers == 0 && is_ruled(cells(size() - 1)))) {
      (tally.filled() == 0 ? empty : ruled).add(record.line);
      pop_row(sink);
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

void Grid::push_row(const Record& record, Records& records, NumberSink& sink) {
  const char decimal_mark = dialect_.decimal == DecimalMark::point ? '.' : ',';
  GridRow row{record.offset, record.line, std::ssize(kinds_), 0, 0, {}};
  while (!records.rest().empty()) {
    const NumberRun run = sink.push_run(records.rest(), dialect_.separator, decimal_mark);
    if (run.count > 0) {
      records.skip(run.bytes);
      kinds_.insert(kinds_.end(), run.count, CellKind::number);
      row.tally.numbers += run.count;
      row.used = row.width += run.count;
    }
    if (const std::optional<Cell> cell = records.take()) {
      kinds_.push_back(push_cell(cell->text, record.line, sink));
      row.tally.add(kinds_.back());
      row.plain = row.plain && kinds_.back() == CellKind::number;
      ++row.width;
      if (kinds_.back() != CellKind::empty) row.used = row.width;
    }
    sink.require_room(size() + 1, std::max<Index>(row.width, 1), std::ssize(kinds_), *input_, row.line);
  }
  rows_.push_back(row);
}

void Grid::pop_row(NumberSink& sink) {
  sink.truncate(rows_.back().first);
  kinds_.resize(rows_.back().first);
  rows_.pop_back();
}

std::vector<Tally> Grid::tally_columns(Index width, const std::vector<Index>& rows) const {
  const Index plain_rows = std::ranges::count_if(rows, [&](Index i) { return rows_[i].plain; });
  std::vector<Tally> columns(width, {.numbers = plain_rows});
  for (const Index i : rows) {
    if (rows_[i].plain) continue;
    const std::span<const CellKind> cells = kinds(i);
    for (Index j = 0; j < width; ++j) columns[j].add(cells[j]);
  }
  return columns;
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
