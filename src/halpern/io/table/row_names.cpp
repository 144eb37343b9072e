#include <array>

#include "halpern/io/input/text.hpp"
#include "halpern/io/table/layout.hpp"

namespace halpern::detail {
namespace {

/// What pandas and R put above an index, also after it has been read and saved again.
bool names_an_index(std::string_view corner) {
  static constexpr std::array<std::string_view, 6> names{"", "unnamed: 0", "...1", "row.names", "rownames", "row"};
  return std::ranges::find(names, lower_case(corner)) != names.end();
}

}  // namespace

bool has_row_names(const Grid& grid, const Outline& outline, const Layout& layout, MatrixUse use,
                   const ReadOptions& options) {
  if (options.row_names) return *options.row_names;
  const Index left = outline.left();
  const Index others = outline.right() - left - 1;
  if (others == 0) return false;
  if (layout.short_header || (!layout.names.empty() && names_an_index(layout.names[left]))) return true;

  Tally column;
  for (Index i = layout.begin; i < layout.end; ++i) column.add(grid.kind(i, left));
  // In regression data a column of text may be a feature that the user expects to count.
  if (column.texts > 0) return use != MatrixUse::regression && column.numbers == 0;

  const bool labelled_corner = layout.header && grid[*layout.header].tally.numbers == others &&
                               grid.kind(*layout.header, left) == CellKind::text;
  const bool split_corner = !layout.names.empty() && layout.names[left].find('\\') != std::string::npos;
  if (use != MatrixUse::regression && (labelled_corner || split_corner)) return true;

  const Index rows = layout.end - layout.begin;
  if (rows < 2 || outline.left_counts_from(layout.begin, layout.end).value_or(2) > 1) return false;
  const Index line = grid[layout.begin].line;
  if (use != MatrixUse::regression && rows == others && rows > 2) {
    grid.input().fail(line, "the first column may number the rows or be data; pass --row-names yes or --row-names no");
  }
  if (rows > 3 || (rows == others && !layout.names.empty())) {
    grid.input().note(line, "read the first column as data; if it only numbers the rows, pass --row-names yes");
  }
  return false;
}

}  // namespace halpern::detail
