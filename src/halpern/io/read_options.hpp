#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "halpern/scalars/rational.hpp"

namespace halpern {

/// The problem that a table of numbers stands for.
enum class TableKind { game, robust_ls };

/// What is done to regression data before it becomes a problem.
enum class Scaling {
  /// Each column, the target too, less its mean and over its population standard deviation. A constant column is 0.
  standardize,
  /// Each row, its target too, over the Euclidean norm of its features. A row whose features are all 0 stays.
  unit_rows,
  none,
};

enum class DecimalMark { point, comma };

TableKind parse_table_kind(std::string_view name);
Scaling parse_scaling(std::string_view name);
DecimalMark parse_decimal_mark(std::string_view name);
std::string_view name_of(Scaling scaling);

/// How to read a file; each field is the command's flag of that name. An option that does not apply to the file is
/// refused, not ignored. One that applies to a problem file overrides the file's key.
struct ReadOptions {
  std::optional<TableKind> as{};  ///< a game unless given, or unless the file is LIBSVM
  bool row_minimizes = false;
  bool maximize = false;  ///< an MPS file's objective, whatever the file says

  std::optional<std::string> target{};    ///< a column's name, or its number from 1; the last unless given
  std::optional<Scaling> scale{};         ///< standardize unless given
  std::optional<std::string> x_radius{};  ///< a decimal, a fraction or "inf"
  std::optional<std::string> y_radius{};
  std::optional<std::string> weight{};
  bool drop_text_columns = false;
  bool drop_incomplete_rows = false;

  // These settle what a table leaves ambiguous.
  std::optional<bool> header{};
  std::optional<bool> row_names{};
  std::optional<DecimalMark> decimal{};
  std::optional<std::string> encoding{};  ///< a name that iconv knows, such as "windows-1251"

  /// Accepts an affine operator without checking that it is monotone. It has no flag: `certify problem` sets it.
  bool assume_monotone = false;
  /// If this is negative, an affine operator need not be monotone, but must satisfy SolveOptions::rho.
  Rational rho = 0;
};

}  // namespace halpern
