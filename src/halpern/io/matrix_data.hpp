#pragma once

#include <string>
#include <vector>

#include "halpern/io/input/numbers.hpp"

namespace halpern::detail {

struct Position {
  Index row;
  Index column;
};

/// All that a file says of a matrix but its values.
struct MatrixShape {
  Index rows = 0;
  Index columns = 0;
  /// If so, the values belong to `positions`, which are distinct and in order of rows or of columns, and every other
  /// entry is 0. If not, there is a value for every entry, row after row.
  bool sparse = false;
  std::vector<Position> positions{};
  std::vector<std::string> row_names{};  ///< empty if the file has none
  std::vector<std::string> column_names{};
  std::optional<Index> target{};  ///< the column to predict, in regression data

  /// Calls visit(row, column, value) for each of the values of a matrix with this shape.
  template <class Values, class Visit>
  void for_each_in(const Values& values, Visit visit) const {
    if (sparse) {
      for (std::size_t k = 0; k < values.size(); ++k) visit(positions[k].row, positions[k].column, values[k]);
      return;
    }
    for (Index i = 0; i < rows; ++i) {
      for (Index j = 0; j < columns; ++j) visit(i, j, values[i * columns + j]);
    }
  }
};

template <Number N, class Values = std::vector<N>>
struct MatrixData : MatrixShape {
  Values values;

  /// Calls visit(row, column, value) for each stored value.
  template <class Visit>
  void for_each(Visit visit) const {
    for_each_in(values, visit);
  }
};

}  // namespace halpern::detail
