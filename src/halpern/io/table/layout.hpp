#pragma once

#include "halpern/io/table/outline.hpp"
#include "halpern/io/table/table.hpp"

namespace halpern::detail {

/// Which of a grid's rows are data, and what names them.
struct Layout {
  Index begin = 0;  ///< the rows of data
  Index end = 0;
  std::optional<Index> header{};
  bool short_header = false;         ///< it has no cell above the row names, as R writes it
  std::vector<std::string> names{};  ///< one for each of the outline's columns, or none
  bool row_names = false;            ///< the left column is not data
};

/// Finds the rows of data and the header, and notes the titles and footnotes around them.
Layout find_header(const Grid& grid, const Outline& outline, MatrixUse use, const ReadOptions& options);

/// Whether the left column holds names or an index. Every row of data must fit the outline.
bool has_row_names(const Grid& grid, const Outline& outline, const Layout& layout, MatrixUse use,
                   const ReadOptions& options);

}  // namespace halpern::detail
