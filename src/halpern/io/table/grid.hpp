#pragma once

#include <span>

#include "halpern/io/input/numbers.hpp"
#include "halpern/io/table/cell.hpp"
#include "halpern/io/table/dialect.hpp"
#include "halpern/io/table/records.hpp"

namespace halpern::detail {

/// So many cells of each sort.
struct Tally {
  Index numbers = 0;  ///< faulty ones too
  Index texts = 0;
  Index missing = 0;

  void add(CellKind kind) {
    numbers += is_meant_as_number(kind) ? 1 : 0;
    texts += kind == CellKind::text ? 1 : 0;
    missing += kind == CellKind::missing ? 1 : 0;
  }
  [[nodiscard]] Index filled() const { return numbers + texts + missing; }
};

struct GridRow {
  std::size_t offset;  ///< in the text
  Index line;
  Index first;  ///< its first cell's place in the sink
  Index width;
  Index used;  ///< the width without empty cells at the end
  Tally tally;
  bool plain = true;  ///< every cell is a number
};

/// A table read once, before it is known which rows and columns are data. Every cell has a place in the sink, with 0
/// for one that is not a number. Blank rows, comments and ruled lines are left out.
class Grid {
 public:
  Grid(const Input& input, const Dialect& dialect, NumberSink& sink);

  [[nodiscard]] const Input& input() const { return *input_; }
  [[nodiscard]] const Dialect& dialect() const { return dialect_; }
  [[nodiscard]] Index size() const { return std::ssize(rows_); }
  [[nodiscard]] const GridRow& operator[](Index row) const { return rows_[row]; }

  [[nodiscard]] std::span<const CellKind> kinds(Index row) const {
    return std::span(kinds_).subspan(rows_[row].first, rows_[row].width);
  }
  [[nodiscard]] CellKind kind(Index row, Index column) const {
    return column < rows_[row].width ? kinds_[rows_[row].first + column] : CellKind::empty;
  }

  /// The tally of each of the first columns, over some rows that are all at least so wide.
  [[nodiscard]] std::vector<Tally> tally_columns(Index width, const std::vector<Index>& rows) const;

  /// Splits the row again.
  [[nodiscard]] std::vector<Cell> cells(Index row) const;
  [[nodiscard]] Cell cell(Index row, Index column) const;
  /// The row's line, for a message.
  [[nodiscard]] std::string quoted_line(Index row) const;
  /// The comment just above the first row, where NumPy puts a header.
  [[nodiscard]] const std::vector<Cell>& opening_comment() const { return opening_comment_; }

 private:
  CellKind push_cell(std::string_view cell, Index line, NumberSink& sink);
  void push_row(const Record& record, Records& records, NumberSink& sink);
  void pop_row(NumberSink& sink);

  const Input* input_;
  Dialect dialect_;
  std::vector<GridRow> rows_;
  std::vector<CellKind> kinds_;
  std::vector<Cell> opening_comment_;
  bool seen_thousands_ = false;
};

}  // namespace halpern::detail
