#pragma once

#include "halpern/halpern.hpp"
#include "halpern/linear/products.hpp"

namespace halpern::testing {

struct PlantedProgram {
  ProgramData<double> data;
  double optimum = 0;
};

/// A sparse linear program with every kind of row and of column, built around a solution. Its numbers are small whole
/// ones, so the optimum is exact.
inline PlantedProgram planted_program(Index rows, Index columns, Index entries_in_a_column = 3) {
  Random random({.seed = static_cast<std::uint64_t>(rows)});
  const auto whole = [&](Index most) { return static_cast<double>(1 + random.index(most)); };
  detail::Entries<double> entries;
  for (Index j = 0; j < columns; ++j) {
    for (Index k = 0; k < entries_in_a_column; ++k) entries.emplace_back(random.index(rows), j, whole(9) - 5);
  }
  const auto unbounded = [](Index count) {
    return Bounds<double>{Vector<double>::Constant(count, -infinity<double>()),
                          Vector<double>::Constant(count, infinity<double>())};
  };
  ProgramData<double> data{Vector<double>::Zero(columns), detail::assemble(rows, columns, entries), unbounded(rows),
                           unbounded(columns)};

  // Returns a multiplier that suits the value and the sides that it has put around it.
  const auto surround = [&](Bounds<double>& sides, Index k, double value) {
    const Index kind = k % 12;
    if (kind != 0) sides.lower[k] = kind < 7 ? value : value - whole(4);
    if (kind % 3 == 1) sides.upper[k] = kind == 4 ? value + whole(4) : value;
    return kind == 7 || kind == 10 ? -whole(5) : kind > 0 && kind < 7 ? whole(5) : 0;
  };
  Vector<double> x(columns);
  for (Index j = 0; j < columns; ++j) {
    x[j] = whole(7) - 2;
    data.cost[j] = surround(data.columns, j, x[j]);
  }
  const Vector<double> activities = detail::product(data.matrix, view(std::as_const(x)));
  Vector<double> y(rows);
  for (Index i = 0; i < rows; ++i) y[i] = surround(data.rows, i, activities[i]);
  data.cost += detail::transposed_product(data.matrix, view(std::as_const(y)));
  const double optimum = data.cost.dot(x);
  return {std::move(data), optimum};
}

}  // namespace halpern::testing
