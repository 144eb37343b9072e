#include "halpern/io/table/table.hpp"

#include <fmt/core.h>

#include <array>
#include <numeric>

#include "halpern/io/input/text.hpp"
#include "halpern/io/table/layout.hpp"

namespace halpern::detail {
namespace {

bool names_a_total(std::string_view name) {
  static constexpr std::array<std::string_view, 6> names{"total", "totals", "total:", "grand total", "sum", "average"};
  return std::ranges::find(names, lower_case(name)) != names.end();
}

/// Chooses the cells that make the matrix, and accounts for every other.
class Selection {
 public:
  Selection(const Grid& grid, MatrixUse use, const ReadOptions& options)
      : grid_(grid), input_(grid.input()), outline_(grid), use_(use), options_(options) {
    layout_ = find_header(grid, outline_, use, options);
    refuse_ragged_rows();
    layout_.row_names = has_row_names(grid, outline_, layout_, use, options);
    choose_columns();
    choose_rows();
    refuse_totals();
    account_for_dropped();
  }

  MatrixShape gather(NumberSink& sink) const {
    MatrixShape shape{.rows = std::ssize(rows_), .columns = std::ssize(columns_)};
    const Index run = columns_.back() - columns_.front() + 1 == shape.columns ? shape.columns : 1;
    Index to = 0;
    for (const Index i : rows_) {
      for (Index k = 0; k < shape.columns; k += run, to += run) sink.move(grid_[i].first + columns_[k], to, run);
      if (layout_.row_names) shape.row_names.push_back(grid_.cell(i, outline_.left()).name());
    }
    sink.truncate(to);
    if (!layout_.names.empty()) {
      for (const Index j : columns_) shape.column_names.push_back(layout_.names[j]);
    }
    if (use_ == MatrixUse::regression) shape.target = target();
    return shape;
  }

 private:
  [[nodiscard]] bool is_named(Index column) const { return !layout_.names.empty() && !layout_.names[column].empty(); }
  [[nodiscard]] std::string label(Index column) const {
    return fmt::format("column {}{}", column + 1, is_named(column) ? " (" + quote(layout_.names[column]) + ")" : "");
  }
  [[nodiscard]] std::string labels(const std::vector<Index>& columns) const {
    constexpr Index most_listed = 20;
    std::string list;
    for (Index k = 0; k < std::min(std::ssize(columns), most_listed); ++k)
      list += (k > 0 ? ", " : "") + label(columns[k]);
    return std::ssize(columns) > most_listed ? fmt::format("{} and {} more", list, columns.size() - most_listed) : list;
  }

  void refuse_ragged_rows() const {
    const Index header = layout_.short_header ? layout_.begin : layout_.header.value_or(layout_.begin);
    for (Index i = header; i < layout_.end; i = std::max(i + 1, layout_.begin)) {
      if (outline_.fits(i)) continue;
      Index model = 0;
      while (!outline_.fits(model) || grid_[model].tally.numbers == 0) ++model;
      const Index width = grid_[i].width < outline_.width() ? grid_[i].width : grid_[i].used;
      input_.fail(grid_[i].line, fmt::format("has {}, but line {} has {}: {}", count_of(width, "cell"),
                                             grid_[model].line, outline_.width(), grid_.quoted_line(i)));
    }
  }

  /// A cell such as "3;" or "1,-1" is a payoff gone wrong, and the user must not be told to drop its column.
  [[nodiscard]] bool begins_as_number(Index column) const {
    const std::string_view text = grid_.cell(layout_.begin, column).text;
    const std::size_t start = text.find_first_not_of("+-.([");
    return start != std::string_view::npos && is_digit(text[start]);
  }

  void choose_columns() {
    std::vector<Index> rows(layout_.end - layout_.begin);
    std::iota(rows.begin(), rows.end(), layout_.begin);
    const std::vector<Tally> tallies = grid_.tally_columns(outline_.width(), rows);
    std::vector<Index> empty;
    for (Index j = 0; j < outline_.width(); ++j) {
      if (layout_.row_names && j == outline_.left()) continue;
      // In a matrix, one number is enough to make the rest of its column faults.
      const bool text = use_ == MatrixUse::regression
                            ? tallies[j].numbers == 0 || tallies[j].texts > tallies[j].numbers
                            : tallies[j].numbers == 0 && tallies[j].texts > 0 && !begins_as_number(j);
      if (tallies[j].filled() == 0 && !is_named(j)) {
        empty.push_back(j);
      } else {
        (text ? text_columns_ : columns_).push_back(j);
      }
    }
    if (!empty.empty()) input_.note(0, "skipped as empty: " + labels(empty));
    if (columns_.empty()) input_.fail(0, "has no column of numbers");
    if (layout_.row_names && !options_.row_names && outline_.is_numeric(outline_.left())) {
      input_.note(0, "read the first column as the rows' names; if it is data, pass --row-names no");
    }
  }

  void choose_rows() {
    std::vector<bool> has_gap(outline_.width());
    for (Index i = layout_.begin; i < layout_.end; ++i) {
      const std::span<const CellKind> kinds = grid_.kinds(i);
      bool complete = true;
      for (const Index j : grid_[i].plain ? std::span<Index>() : std::span(columns_)) {
        if (kinds[j] == CellKind::number) continue;
        const bool absent = kinds[j] == CellKind::empty || kinds[j] == CellKind::missing;
        if (!absent || use_ != MatrixUse::regression) refuse_cell(i, j);
        has_gap[j] = true;
        complete = false;
      }
      (complete ? rows_ : incomplete_rows_).push_back(i);
    }
    std::ranges::copy_if(columns_, std::back_inserter(gap_columns_), [&](Index j) { return has_gap[j]; });
  }

  [[noreturn]] void refuse_cell(Index row, Index column) const {
    const std::string_view text = grid_.cell(row, column).text;
    const bool comma = grid_.dialect().decimal == DecimalMark::comma;
    std::string cause = text.empty() ? "the cell is empty" : number_fault(text, Parsed::not_a_number);
    if (const std::optional<Spelling> spelling = spell_number(text, grid_.dialect().decimal)) {
      input_.fail(grid_[row].line, label(column) + ": " + number_fault(spelling->plain, Parsed::out_of_range));
    }
    if (spell_number(text, comma ? DecimalMark::point : DecimalMark::comma)) {
      cause += fmt::format(" in a table whose decimal mark is a {} (--decimal)", comma ? "comma" : "point");
    } else if (std::ranges::any_of(text, is_digit)) {
      cause += " such as -1.5, 2e3 or 1/3";
    }
    const bool no_name = grid_.kind(row, column) == CellKind::missing || lower_case(text).ends_with("inf");
    if (no_name) input_.fail(grid_[row].line, label(column) + ": " + cause);
    if (row == layout_.begin && !layout_.header && !options_.header)
      cause += "; if this line names the columns, pass --header yes";
    if (column == outline_.left() && !options_.row_names)
      cause += "; if this column names the rows, pass --row-names yes";
    input_.fail(grid_[row].line, label(column) + ": " + cause);
  }

  void refuse_totals() const {
    const std::string_view last = grid_.cell(layout_.end - 1, outline_.left()).text;
    if (!options_.row_names && names_a_total(last)) {
      input_.fail(grid_[layout_.end - 1].line,
                  quote(last) + " looks like a summary of the rows; delete it, or keep it with --row-names yes");
    }
    const Index column = columns_.back();
    if (use_ == MatrixUse::matrix && !options_.header && is_named(column) && names_a_total(layout_.names[column])) {
      input_.fail(0, label(column) + " looks like a summary of the columns; delete it, or keep it with --header yes");
    }
  }

  /// One message names all that the user has to agree to.
  void account_for_dropped() const {
    std::string refusal;
    const auto account = [&](bool agreed, const std::string& what, std::size_t count, std::string_view flag) {
      if (agreed) return input_.note(0, "dropped " + what);
      refusal += fmt::format("{}has {}; pass {} to leave {} out", refusal.empty() ? "" : ". It also ", what, flag,
                             count == 1 ? "it" : "them");
    };
    if (!text_columns_.empty()) {
      account(options_.drop_text_columns,
              fmt::format("{} of text: {}, {}", count_of(std::ssize(text_columns_), "column"), labels(text_columns_),
                          first_text(text_columns_[0])),
              text_columns_.size(), "--drop-text-columns");
    }
    if (!incomplete_rows_.empty()) {
      account(options_.drop_incomplete_rows,
              fmt::format("{} with an empty or missing value in {}, from line {} on",
                          count_of(std::ssize(incomplete_rows_), "row"), labels(gap_columns_),
                          grid_[incomplete_rows_[0]].line),
              incomplete_rows_.size(), "--drop-incomplete-rows");
    }
    if (!refusal.empty()) input_.fail(0, refusal);
    if (rows_.empty()) input_.fail(0, "every row has an empty or missing value, in " + labels(gap_columns_));
  }

  [[nodiscard]] std::string first_text(Index column) const {
    Index row = layout_.begin;
    while (row + 1 < layout_.end && grid_.kind(row, column) != CellKind::text) ++row;
    return fmt::format("such as {} on line {}", quote(grid_.cell(row, column).text), grid_[row].line);
  }

  [[nodiscard]] Index target() const {
    if (!options_.target) {
      if (!text_columns_.empty() && text_columns_.back() > columns_.back()) {
        input_.note(0, fmt::format("the target is {}, the last with numbers", label(columns_.back())));
      }
      return std::ssize(columns_) - 1;
    }
    const Index column = find_column(input_, *options_.target, layout_.names, outline_.width());
    const auto kept = std::ranges::find(columns_, column);
    if (kept == columns_.end()) input_.fail(0, fmt::format("the target, {}, is not a column of data", label(column)));
    return kept - columns_.begin();
  }

  const Grid& grid_;
  const Input& input_;
  Outline outline_;
  MatrixUse use_;
  const ReadOptions& options_;
  Layout layout_;
  std::vector<Index> rows_;
  std::vector<Index> columns_;
  std::vector<Index> incomplete_rows_;
  std::vector<Index> text_columns_;
  std::vector<Index> gap_columns_;
};

}  // namespace

MatrixShape read_table(const Input& input, MatrixUse use, const ReadOptions& options, NumberSink& sink) {
  const Grid grid(input, find_dialect(input, options.decimal), sink);
  return Selection(grid, use, options).gather(sink);
}

}  // namespace halpern::detail
