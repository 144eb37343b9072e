#include <fmt/core.h>

#include <set>

#include "halpern/io/input/text.hpp"
#include "halpern/io/table/layout.hpp"

namespace halpern::detail {
namespace {

constexpr Index most_title_rows = 100;

class HeaderSearch {
 public:
  HeaderSearch(const Grid& grid, const Outline& outline, MatrixUse use, const ReadOptions& options)
      : grid_(grid), outline_(outline), use_(use), options_(options), left_(outline.left()) {}

  Layout run() {
    find_end();
    const std::optional<Index> words = first_row_of_names();
    layout_.begin = words.value_or(0);
    while (layout_.begin < layout_.end && !begins_data(layout_.begin, words.has_value())) ++layout_.begin;
    if (layout_.begin == layout_.end) grid_.input().fail(0, "has no rows of numbers below its header");

    if (options_.header == false) {
      layout_.begin = words.value_or(layout_.begin);
    } else if (!take_short_header()) {
      if (words) {
        take_header(best_row_of_names(*words));
      } else if (options_.header == true || first_row_is_header()) {
        take_first_row();
      } else if (is_too_wide_header(layout_.begin - 1)) {
        layout_.header = layout_.begin - 1;  // to be refused as ragged
      }
    }
    read_names();
    note_size_line();
    note_skipped(0, layout_.begin, "above");
    note_skipped(layout_.end, grid_.size(), "below");
    return layout_;
  }

 private:
  [[nodiscard]] bool blank_separated() const { return grid_.dialect().separator == blank_separator; }
  [[nodiscard]] bool left_is_text() const { return !outline_.is_numeric(left_); }

  /// Passes over footnotes, such as "Source: …". A lone word may be the name on a row that was cut short.
  void find_end() {
    for (layout_.end = grid_.size();; --layout_.end) {
      const Index row = layout_.end - 1;
      const Tally& tally = grid_[row].tally;
      if (tally.filled() != tally.texts || outline_.width() == 1) return;
      const bool phrase = tally.texts == 1 && grid_.cell(row, 0).text.find(' ') != std::string_view::npos;
      const bool set_apart = grid_[row].line > grid_[row - 1].line + 1 || !left_is_text();
      if (!(blank_separated() ? tally.texts > 1 && !outline_.fits(row) : phrase && set_apart)) return;
    }
  }

  [[nodiscard]] bool holds_names(Index row) const {
    if (grid_[row].tally.numbers > 0 || !outline_.fits(row)) return false;
    const bool unnamed_index = grid_.kind(row, left_) == CellKind::empty && !left_is_text();
    const Tally cells = outline_.numeric_cells(row);
    return cells.texts > 0 && 2 * cells.filled() > outline_.numeric_columns() - (unnamed_index ? 1 : 0);
  }

  /// Lines such as "Year, 2024" may stand above it, but no full row of numbers.
  [[nodiscard]] std::optional<Index> first_row_of_names() const {
    for (Index row = 0; row < std::min(layout_.end, most_title_rows); ++row) {
      if (holds_names(row)) return row;
      const bool full = outline_.fits(row) && outline_.numeric_cells(row).numbers == outline_.numeric_columns();
      if (full || grid_[row].tally.texts == 0) break;
    }
    return std::nullopt;
  }

  /// A damaged row must count as data, so that it is reported and not taken for a title.
  [[nodiscard]] bool begins_data(Index row, bool below_header) const {
    const Tally& tally = grid_[row].tally;
    if (tally.texts == 0) return true;
    if (tally.numbers == 0) {
      const Tally cells = outline_.numeric_cells(row);
      return cells.texts == 0 && cells.missing > 0;
    }
    if (below_header || outline_.fits(row) || tally.numbers > tally.texts) return true;
    return tally.texts == 1 && (row + 1 == layout_.end || grid_[row + 1].tally.numbers > 0) &&
           (left_is_text() || is_meant_as_number(grid_.kind(row, left_)));
  }

  /// Of a header with units below it or groups above it, the row that tells the columns apart.
  [[nodiscard]] Index best_row_of_names(Index first) const {
    Index best = first;
    std::size_t most = 0;
    for (Index row = first; row < layout_.begin; ++row) {
      if (!holds_names(row)) continue;
      std::set<std::string_view> distinct;
      const std::vector<Cell> cells = grid_.cells(row);
      for (Index j = 0; j < outline_.width(); ++j) distinct.insert(outline_.is_numeric(j) ? cells[j].text : "");
      distinct.erase("");
      if (distinct.size() > most || (distinct.size() == most && blank_separated())) best = row;
      most = std::max(most, distinct.size());
    }
    return best;
  }

  /// Rows of units may follow a header, but they have no name down the side, and are not "1x,2x".
  void take_header(Index header) {
    layout_.header = header;
    for (Index row = header + 1; row < layout_.begin; ++row) {
      const std::vector<Cell> cells = grid_.cells(row);
      const bool named = left_is_text() && grid_.kind(row, left_) == CellKind::text &&
                         !lower_case(cells[left_].text).starts_with("unit");
      const Index with_digits =
          std::ranges::count_if(cells, [](const Cell& cell) { return std::ranges::any_of(cell.text, is_digit); });
      if (named || 2 * with_digits > grid_[row].tally.filled()) layout_.begin = row;
    }
  }

  [[nodiscard]] bool is_too_wide_header(Index row) const {
    return row >= 0 && !blank_separated() && outline_.width() > 1 && grid_[row].used > outline_.width() &&
           grid_[row].line + 1 == grid_[row + 1].line;
  }

  /// R, and any table aligned with spaces, has no cell above the row names.
  bool take_short_header() {
    const auto one_short = [&](Index row) {
      return row >= 0 && left_ == 0 && grid_[row].used == outline_.right() - 1 && !outline_.fits(row);
    };
    const Index first = layout_.begin;
    if (one_short(first) && first + 1 < layout_.end) {
      const std::optional<Index> start = outline_.row_counts_from(first, 0);
      const bool numbered = start && *start <= 1 && grid_[first].used > 1;
      const bool labels = left_is_text() ? is_meant_as_number(grid_.kind(first, 0))
                                         : numbered && outline_.left_counts_from(first + 1, layout_.end) == start;
      if (!labels && options_.header != true) return false;
      take_first_row();
    } else if (one_short(first - 1) && grid_[first - 1].tally.numbers == 0 && names_all_but_index(first - 1)) {
      layout_.header = first - 1;
    }
    return layout_.short_header = layout_.header.has_value();
  }

  /// Tells such a header from a title that happens to have one word fewer than the table has columns.
  [[nodiscard]] bool names_all_but_index(Index row) const {
    if (options_.row_names) return *options_.row_names;
    if (left_is_text()) return true;
    const std::vector<Cell> below = grid_.cells(row + 1);
    if (below[0].quoted && !below.back().quoted) return true;
    if (grid_[row].used == 1) return false;
    const bool counted = outline_.left_counts_from(row + 1, layout_.end).value_or(2) <= 1 && layout_.end - row > 2;
    if (counted && (use_ == MatrixUse::regression || layout_.end - row == outline_.right())) return true;
    if (!counted && blank_separated()) return false;
    grid_.input().fail(grid_[row].line,
                       fmt::format("has {}, but the rows below have {}; if their first cells name them pass "
                                   "--row-names yes, and if this line is a title pass --row-names no",
                                   count_of(grid_[row].used, "cell"), outline_.right()));
  }

  /// For a first row that holds numbers.
  [[nodiscard]] bool first_row_is_header() const {
    const Index row = layout_.begin;
    if (!outline_.fits(row) || row + 1 == layout_.end) return false;
    const Tally cells = outline_.numeric_cells(row);
    if (cells.texts > cells.numbers) return true;
    const CellKind corner = grid_.kind(row, left_);
    if (is_meant_as_number(corner)) return outline_.row_counts_from(row, left_) == 0 && numbering_stands_out(left_);

    const std::optional<Index> start = outline_.row_counts_from(row, left_ + 1);
    const Index labels = outline_.right() - left_ - 1;
    const bool numbered = start && (*start == 0 || (*start == 1 && labels > 1));
    if (corner == CellKind::empty) {
      if (cells.texts > 0 || (left_is_text() && use_ != MatrixUse::regression) || (numbered && labels > 2)) return true;
    } else if (left_is_text()) {
      const bool years = start && *start >= 1900 && *start <= 2100 && labels > 1;
      return years || (start && numbering_stands_out(left_ + 1));
    }
    return (numbered && outline_.left_counts_from(row + 1, layout_.end) == start) || repeats_left_column(row);
  }

  [[nodiscard]] bool repeats_left_column(Index row) const {
    const Index labels = outline_.right() - left_ - 1;
    if (labels < 2 || labels != layout_.end - row - 1) return false;
    const std::vector<Cell> cells = grid_.cells(row);
    std::set<std::string_view> distinct;
    for (Index k = 1; k <= labels; ++k) {
      const std::string_view label = cells[left_ + k].text;
      if (label != grid_.cell(row + k, left_).text || !distinct.insert(label).second) return false;
    }
    return true;
  }

  /// "0,1,2" is what pandas writes above columns without names, and also a row that a game may have.
  [[nodiscard]] bool numbering_stands_out(Index column) const {
    const Index row = layout_.begin;
    const Index count = outline_.right() - column;
    const Index rows_below = layout_.end - row - 1;
    if (count < 2) return false;
    const std::vector<Cell> below = grid_.cells(row + 1);
    if (grid_.cell(row, column).quoted && std::ranges::none_of(below, &Cell::quoted)) return true;
    const bool decimals =
        std::all_of(below.begin() + std::min(column, std::ssize(below)), below.end(),
                    [](const Cell& cell) { return cell.text.find_first_of(".,e") != cell.text.npos; });
    const bool square = rows_below == count;
    if (use_ == MatrixUse::regression ? count > 2 && rows_below >= count : decimals && square && count > 2) return true;
    if (use_ != MatrixUse::regression && rows_below + 1 == count) return false;
    if (count > 2 ? decimals || square : decimals && rows_below > 1) {
      grid_.input().fail(grid_[row].line, grid_.quoted_line(row) +
                                              " may number the columns or be a row of data; "
                                              "pass --header yes or --header no");
    }
    if (count > 2) grid_.input().note(grid_[row].line, "read as data; if it numbers the columns, pass --header yes");
    return false;
  }

  void take_first_row() {
    const Index row = layout_.begin++;
    layout_.header = row;
    if (layout_.begin == layout_.end) grid_.input().fail(grid_[row].line, "is the header, and no row follows it");
    if (options_.header) return;
    grid_.input().note(grid_[row].line, "read as the columns' names; if it is a row of data, pass --header no");
  }

  void read_names() {
    std::vector<Cell> cells;
    if (layout_.header) {
      cells = grid_.cells(*layout_.header);
      if (layout_.short_header) cells.insert(cells.begin(), Cell{});
    } else if (options_.header != false && (use_ == MatrixUse::regression || !blank_separated()) &&
               std::ssize(grid_.opening_comment()) == outline_.width() && outline_.width() > 1 &&
               std::ranges::none_of(grid_.opening_comment(), is_number, &Cell::text)) {
      cells = grid_.opening_comment();
      grid_.input().note(0, "took the columns' names from the comment above them");
    }
    if (!cells.empty()) cells.resize(outline_.width());
    for (const Cell& cell : cells) layout_.names.push_back(cell.name());
  }

  /// Some programs put the sizes first. With any other number of columns than two, that line is refused as ragged.
  void note_size_line() const {
    const Index row = layout_.begin;
    if (layout_.header || options_.header || !blank_separated() || outline_.width() != 2) return;
    if (parse_count(grid_.cell(row, 0).text) == layout_.end - row - 1 && grid_.cell(row, 1).text == "2") {
      grid_.input().note(grid_[row].line, "read as data; if it gives the matrix's size, put a # before it");
    }
  }

  void note_skipped(Index begin, Index end, std::string_view side) const {
    constexpr Index most_notes = 5;
    for (Index row = begin; row < end; ++row) {
      if (row == layout_.header) continue;
      if (row - begin >= most_notes) {
        grid_.input().note(grid_[row].line, fmt::format("skipped the text from here to line {}", grid_[end - 1].line));
        return;
      }
      grid_.input().note(grid_[row].line, fmt::format("skipped {}, {} the numbers", grid_.quoted_line(row), side));
    }
  }

  const Grid& grid_;
  const Outline& outline_;
  MatrixUse use_;
  const ReadOptions& options_;
  Index left_;
  Layout layout_;
};

}  // namespace

Layout find_header(const Grid& grid, const Outline& outline, MatrixUse use, const ReadOptions& options) {
  return HeaderSearch(grid, outline, use, options).run();
}

}  // namespace halpern::detail
