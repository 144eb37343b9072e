#pragma once

#include "halpern/io/matrix_data.hpp"
#include "halpern/io/read_options.hpp"

namespace halpern::detail {

enum class MatrixUse {
  matrix,      ///< every row is needed, and text down the side names the rows
  regression,  ///< one column is the target, and incomplete rows can be dropped on request
};

/// A decoded table, separated by commas, semicolons, tabs, bars or blanks.
MatrixShape read_table(const Input& input, MatrixUse use, const ReadOptions& options, NumberSink& sink);

/// The column, from 0, that --target stands for. There are `count` columns, and as many names or none.
Index find_column(const Input& input, std::string_view target, const std::vector<std::string>& names, Index count);

}  // namespace halpern::detail
