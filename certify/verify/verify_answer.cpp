#include "certify/verify/verify_answer.hpp"

#include "certify/verify/verify.hpp"
#include "halpern/io/problem_file.hpp"
#include "halpern/linear/entries.hpp"
#include "halpern/scalars/require.hpp"

namespace halpern {
namespace {

/// The L to verify with, once it and the answer have been checked.
template <Scalar T>
Rational checked_L(const Problem<T>& problem, const Answer& answer, const std::optional<Rational>& given_L) {
  detail::require_size("the point", std::ssize(answer.point), problem.size());
  if (!answer.ray.empty()) detail::require_size("the ray", std::ssize(answer.ray), problem.size());
  Rational L = given_L ? *given_L : to_rational(problem.lipschitz());
  detail::require(L > 0, "L", L.get_d(), "positive");
  return L;
}

template <class Data>
Verification verified_against(const Data& data, const Answer& answer, const Rational& L) {
  constexpr int spare_digits = 3;
  const detail::Verification found = detail::verify(data, {answer.point, answer.ray, answer.digits + spare_digits}, L);
  const auto bounds = [](const detail::Enclosure& sides) { return ProvedBounds{sides.lower, sides.upper}; };
  return {L,
          found.repair.largest_move,
          bounds(found.residual),
          bounds(found.gap),
          bounds(found.objective),
          bounds(found.objective_at_point),
          bounds(found.primal_violation),
          bounds(found.dual_violation),
          found.infeasible,
          found.unbounded};
}

template <Scalar T>
std::optional<Rational> exact_side(const T& side) {
  return isfinite(side) ? std::optional(to_rational(side)) : std::nullopt;
}

template <Scalar T>
std::vector<detail::Sides> exact_sides(const Bounds<T>& bounds) {
  std::vector<detail::Sides> sides;
  sides.reserve(bounds.lower.size());
  for (Index i = 0; i < bounds.lower.size(); ++i)
    sides.push_back({exact_side(bounds.lower[i]), exact_side(bounds.upper[i])});
  return sides;
}

template <class Table, class Entry>
Table exact_table(Index rows, Index columns, Entry entry) {
  Table table{{rows, columns}, {}};
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < columns; ++j) table.values.push_back(to_rational(entry(i, j)));
  }
  return table;
}

template <class AnyMatrix>
detail::MatrixData<Rational> exact_entries_of(const AnyMatrix& matrix) {
  detail::MatrixData<Rational> data{{matrix.rows(), matrix.cols(), true}, {}};
  detail::for_each_entry(matrix, [&](Index i, Index j, const auto& entry) {
    data.positions.push_back({i, j});
    data.values.push_back(to_rational(entry));
  });
  return data;
}

template <Scalar T>
detail::BlockData exact_block(const detail::Block<T>& block) {
  using Kind = typename detail::Block<T>::Kind;
  detail::BlockData data{.kind = detail::BlockKind::box, .size = block.size, .parameter = to_rational(block.parameter)};
  if (block.kind == Kind::simplex) data.kind = detail::BlockKind::simplex;
  if (block.kind == Kind::ball) data.kind = detail::BlockKind::ball;
  if (block.kind == Kind::l1) data.kind = detail::BlockKind::l1;
  for (const auto& [lower, upper] : exact_sides(block.box)) {
    data.lower.push_back(lower);
    data.upper.push_back(upper);
  }
  return data;
}

}  // namespace

Verification verify(const std::filesystem::path& problem, const Answer& answer, const ReadOptions& options,
                    const std::optional<Rational>& L) {
  if (problem == "-") throw InputError("verify reads its problem twice, so it cannot come from standard input");
  ProblemFile<double> checked = read_problem<double>(problem, options);
  const Rational used_L = checked_L(*checked.problem, answer, L);
  checked.problem.reset();  // before the exact numbers take their room
  Verification found = std::visit([&](const auto& data) { return verified_against(data, answer, used_L); },
                                  detail::read_problem_data<Rational>(problem, options).problem);
  found.notes = checked.notes;
  return found;
}

template <CompiledScalar T>
Verification verify(const MatrixGame<T>& game, const Answer& answer, const std::optional<Rational>& L) {
  const Matrix<T>& payoff = game.payoff();
  detail::GameData<Rational> data;
  data.payoff = exact_table<detail::PayoffData<Rational>>(payoff.rows(), payoff.cols(),
                                                          [&](Index i, Index j) { return payoff(i, j); });
  data.row_minimizes = game.row_player() == RowPlayer::minimizes;
  return verified_against(data, answer, checked_L(game, answer, L));
}

template <CompiledScalar T>
Verification verify(const AffineProblem<T>& problem, const Answer& answer, const std::optional<Rational>& L) {
  detail::AffineData<Rational> data;
  for (const detail::Block<T>& block : problem.regularizer().as_blocks()) data.blocks.push_back(exact_block(block));
  if (!problem.form().affine || data.blocks.empty()) {
    throw InputError("verify needs exact data, and cannot see into an operator or a prox of your own");
  }
  data.matrix = std::visit([](const auto& matrix) { return exact_entries_of(matrix); }, problem.matrix());
  data.offset = Answer(problem.offset()).point;
  return verified_against(data, answer, checked_L(problem, answer, L));
}

template <CompiledScalar T>
Verification verify(const RobustLeastSquares<T>& problem, const Answer& answer, const std::optional<Rational>& L) {
  const Index features = problem.examples().rows();
  const auto entry = [&](Index i, Index j) { return j < features ? problem.examples()(j, i) : problem.target()[i]; };
  const auto& [x_radius, y_radius, weight] = problem.options();
  const detail::RegressionData<Rational> data{
      exact_table<detail::MatrixData<Rational>>(problem.target().size(), features + 1, entry),
      features,
      {Scaling::none, exact_side(x_radius), exact_side(y_radius), to_rational(weight)}};
  return verified_against(data, answer, checked_L(problem, answer, L));
}

template <CompiledScalar T>
Verification verify(const Program<T>& program, const Answer& answer, const std::optional<Rational>& L) {
  const ProgramData<T>& given = program.data();
  detail::MatrixData<Rational> matrix = exact_entries_of(given.matrix);
  detail::MpsData<Rational> data;
  for (Index i = 1; i <= program.row_count(); ++i) data.row_names.push_back(std::to_string(i));
  for (Index j = 1; j <= program.column_count(); ++j) data.column_names.push_back(std::to_string(j));
  data.rows = exact_sides(given.rows);
  data.columns = exact_sides(given.columns);
  data.positions = std::move(matrix.positions);
  data.values = std::move(matrix.values);
  data.cost = Answer(given.cost).point;
  data.constant = to_rational(given.constant);
  detail::for_each_entry(given.quadratic,
                         [&](Index i, Index j, const T& entry) { data.quadratic[{i, j}] = to_rational(entry); });
  data.maximize = given.maximize;
  return verified_against(data, answer, checked_L(program, answer, L));
}

#define HALPERN_INSTANTIATE_VERIFY(T)                                                                        \
  template Verification verify(const MatrixGame<T>&, const Answer&, const std::optional<Rational>&);         \
  template Verification verify(const AffineProblem<T>&, const Answer&, const std::optional<Rational>&);      \
  template Verification verify(const RobustLeastSquares<T>&, const Answer&, const std::optional<Rational>&); \
  template Verification verify(const Program<T>&, const Answer&, const std::optional<Rational>&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_VERIFY)

}  // namespace halpern
