#include <fmt/core.h>

#include "halpern/io/build.hpp"
#include "halpern/io/input/spent_pages.hpp"
#include "halpern/prox/prox.hpp"

namespace halpern::detail {
namespace {

/// to_dense, which leaves the values unreadable so that a large game is held only once.
template <Scalar T>
Matrix<T> take_payoff(MatrixData<T>& data) {
  if (data.sparse || !std::same_as<T, double>) return to_dense(data);
  Matrix<T> payoff(data.rows, data.columns);
  SpentPages pages(data.values.data());
  constexpr Index rows_at_once = 16;  // so that a line of the cache is written whole
  for (Index first = 0; first < data.rows; first += rows_at_once) {
    pages.spent(first * data.columns * sizeof(T));
    const Index end = std::min(first + rows_at_once, data.rows);
    for (Index j = 0; j < data.columns; ++j) {
      for (Index i = first; i < end; ++i) payoff(i, j) = data.values[i * data.columns + j];
    }
  }
  return payoff;
}

}  // namespace

template <Scalar T>
ProblemFile<T> build_problem(GameData<T> data, const std::string& name) {
  const Index rows = data.payoff.rows;
  const Index columns = data.payoff.columns;
  const std::span<const T> start = data.start;
  if (!start.empty() && !(prox::simplex<T>(rows)->contains(start.first(rows)) &&
                          prox::simplex<T>(columns)->contains(start.last(columns)))) {
    throw InputError(
        fmt::format("{}: the start is outside the domain: its first {} entries, and its last {}, must be "
                    "at least 0 and add up to 1",
                    data.start_place, rows, columns));
  }
  const RowPlayer row_player = data.row_minimizes ? RowPlayer::minimizes : RowPlayer::maximizes;
  ProblemFile<T> file;
  file.problem = at_place(name, [&] {
    return std::make_unique<MatrixGame<T>>(take_payoff(data.payoff), row_player, to_vector(data.start));
  });
  file.kind = "game";
  file.description =
      fmt::format("{} x {} game; the row player {}", rows, columns, data.row_minimizes ? "minimises" : "maximises");
  file.x_names = std::move(data.payoff.row_names);
  file.y_names = std::move(data.payoff.column_names);
  return file;
}

template ProblemFile<double> build_problem(GameData<double>, const std::string&);
template ProblemFile<BigFloat> build_problem(GameData<BigFloat>, const std::string&);

}  // namespace halpern::detail
