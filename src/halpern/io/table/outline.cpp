#include "halpern/io/table/outline.hpp"

#include <map>

#include "halpern/io/input/text.hpp"

namespace halpern::detail {
namespace {

/// The most common width among the rows with numbers, less the empty cells that separators at a line's end make.
Index common_width(const Grid& grid) {
  std::map<Index, Index> votes;
  Index width = 0;
  for (Index i = 0; i < grid.size(); ++i) {
    const GridRow& row = grid[i];
    if (row.tally.numbers == 0) continue;
    // A title such as "Table 1" counts for less.
    votes[row.width] += row.tally.numbers > row.tally.texts ? 3 : 1;
    if (votes[row.width] > votes[width]) width = row.width;
  }
  if (width == 0) {
    if (grid.size() == 0) grid.input().fail(0, "holds no numbers");
    const Index last = std::min<Index>(1, grid.size() - 1);
    grid.input().fail(grid[last].line, "expected a table of numbers, but no line has one: " + grid.quoted_line(last));
  }
  Index used = 0;
  for (Index i = 0; i < grid.size(); ++i) {
    if (grid[i].width == width) used = std::max(used, grid[i].used);
  }
  return used;
}

}  // namespace

Outline::Outline(const Grid& grid) : grid_(&grid), width_(common_width(grid)), left_(width_) {
  std::vector<Index> rows;
  for (Index i = 0; i < grid.size(); ++i) {
    if (grid[i].tally.numbers > 0 && fits(i)) rows.push_back(i);
  }
  columns_ = grid.tally_columns(width_, rows);
  for (Index j = 0; j < width_; ++j) {
    if (columns_[j].filled() == 0) continue;
    left_ = std::min(left_, j);
    right_ = j + 1;
    numeric_columns_ += is_numeric(j) ? 1 : 0;
  }
}

bool Outline::is_numeric(Index column) const {
  return columns_[column].numbers > 0 && columns_[column].numbers >= columns_[column].texts;
}

Tally Outline::numeric_cells(Index row) const {
  Tally tally;
  for (Index j = 0; j < std::min(width_, (*grid_)[row].width); ++j) {
    if (is_numeric(j)) tally.add(grid_->kind(row, j));
  }
  return tally;
}

std::optional<Index> Outline::row_counts_from(Index row, Index column) const {
  const Index end = (*grid_)[row].used;
  if (column >= end) return std::nullopt;
  const std::vector<Cell> cells = grid_->cells(row);
  const std::optional<Index> start = parse_count(cells[column].text);
  for (Index j = column; start && j < end; ++j) {
    if (parse_count(cells[j].text).value_or(-1) - (j - column) != *start) return std::nullopt;
  }
  return start;
}

std::optional<Index> Outline::left_counts_from(Index begin, Index end) const {
  if (begin >= end) return std::nullopt;
  const std::optional<Index> start = parse_count(grid_->cell(begin, left_).text);
  for (Index i = begin; start && i < end; ++i) {
    if (parse_count(grid_->cell(i, left_).text).value_or(-1) - (i - begin) != *start) return std::nullopt;
  }
  return start;
}

}  // namespace halpern::detail
