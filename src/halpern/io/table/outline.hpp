#pragma once

#include "halpern/io/table/grid.hpp"

namespace halpern::detail {

/// The form that a grid's rows of numbers have in common, against which titles and headers stand out.
class Outline {
 public:
  /// Fails if the grid holds no number.
  explicit Outline(const Grid& grid);

  [[nodiscard]] Index width() const { return width_; }
  /// The first column that is not empty, and the end of the last.
  [[nodiscard]] Index left() const { return left_; }
  [[nodiscard]] Index right() const { return right_; }
  [[nodiscard]] bool fits(Index row) const { return (*grid_)[row].width >= width_ && (*grid_)[row].used <= width_; }

  [[nodiscard]] bool is_numeric(Index column) const;
  [[nodiscard]] Index numeric_columns() const { return numeric_columns_; }
  /// A row's cells in the numeric columns.
  [[nodiscard]] Tally numeric_cells(Index row) const;

  /// The first of a row's cells from a column on, if they are whole numbers that rise by one.
  [[nodiscard]] std::optional<Index> row_counts_from(Index row, Index column) const;
  /// The same for the left column, over some rows.
  [[nodiscard]] std::optional<Index> left_counts_from(Index begin, Index end) const;

 private:
  const Grid* grid_;
  Index width_ = 0;
  Index left_ = 0;
  Index right_ = 0;
  Index numeric_columns_ = 0;
  std::vector<Tally> columns_;
};

}  // namespace halpern::detail
