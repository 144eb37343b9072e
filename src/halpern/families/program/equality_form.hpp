#pragma once

#include "halpern/families/program/program.hpp"
#include "halpern/linear/products.hpp"

namespace halpern::detail {

/// A scaled program with a slack column for each inequality, so that every row reads matrix · x = right.
template <Scalar T>
struct EqualityForm {
  explicit EqualityForm(const ProgramData<T>& data) : right(Vector<T>::Zero(data.matrix.rows())) {
    const Index columns = data.matrix.cols();
    Entries<T> entries;
    for_each_entry(data.matrix, [&](Index i, Index j, const T& entry) { entries.emplace_back(i, j, entry); });
    for (Index i = 0; i < right.size(); ++i) {
      if (data.rows.lower[i] == data.rows.upper[i]) {
        right[i] = data.rows.lower[i];
      } else {
        entries.emplace_back(i, columns + std::ssize(slack_rows), T(-1));
        slack_rows.push_back(i);
      }
    }
    const Index size = columns + std::ssize(slack_rows);
    matrix = assemble(right.size(), size, entries);
    entries.clear();
    for_each_entry(data.quadratic, [&](Index i, Index j, const T& entry) { entries.emplace_back(i, j, entry); });
    quadratic = assemble(size, size, entries);
    cost = box.lower = box.upper = Vector<T>::Zero(size);
    for (Index j = 0; j < size; ++j) {
      if (j < columns) cost[j] = data.cost[j];
      box.lower[j] = j < columns ? data.columns.lower[j] : data.rows.lower[slack_rows[j - columns]];
      box.upper[j] = j < columns ? data.columns.upper[j] : data.rows.upper[slack_rows[j - columns]];
    }
  }

  SparseMatrix<T> matrix;
  SparseMatrix<T> quadratic;
  Vector<T> cost;
  Vector<T> right;
  Bounds<T> box;
  std::vector<Index> slack_rows;
};

}  // namespace halpern::detail
