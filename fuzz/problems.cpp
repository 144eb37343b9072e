#include "fuzz/harness.hpp"
#include "halpern/io/formats/format.hpp"
#include "halpern/io/problem_data.hpp"
#include "halpern/io/toml/value.hpp"

namespace halpern::fuzz {
namespace {

using namespace halpern::detail;

ReadOptions options_from(std::uint8_t bits) {
  const auto has = [bits](int bit) { return (bits >> bit & 1) != 0; };
  ReadOptions options;
  if (has(0)) options.as = TableKind::robust_ls;
  options.drop_text_columns = has(1);
  options.drop_incomplete_rows = has(0) && has(2);
  if (has(3)) options.header = has(6);
  if (has(4)) options.row_names = has(7);
  if (has(5)) options.decimal = DecimalMark::comma;
  if (has(0) && !has(3) && has(6)) options.target = "2";
  return options;
}

bool names_another_folder(const TomlValue& value) {
  const bool path = value.text.find('/') != std::string::npos || value.text == "..";
  return (path && !is_number(value.text)) || std::ranges::any_of(value.items, names_another_folder);
}

/// A problem file may name other files, and the fuzzer has to stay among its own.
bool stays_in_its_folder(Input input) {
  return detect_format(input, {}) != Format::toml || !names_another_folder(parse_toml(input));
}

template <Number N>
void check_shape(const MatrixData<N>& matrix) {
  ensure(matrix.rows > 0 && matrix.columns > 0);
  ensure(std::ssize(matrix.values) == (matrix.sparse ? std::ssize(matrix.positions) : matrix.rows * matrix.columns));
  ensure(matrix.row_names.empty() || std::ssize(matrix.row_names) == matrix.rows);
  ensure(matrix.column_names.empty() || std::ssize(matrix.column_names) == matrix.columns);
  ensure(!matrix.target || (*matrix.target >= 0 && *matrix.target < matrix.columns));
  matrix.for_each(
      [&](Index i, Index j, const N&) { ensure(i >= 0 && i < matrix.rows && j >= 0 && j < matrix.columns); });
}

void check_program(const MpsOutline& program, std::size_t values) {
  const auto in = [](Index i, const auto& list) { return i >= 0 && i < std::ssize(list); };
  ensure(program.rows.size() == program.row_names.size() && program.columns.size() == program.column_names.size());
  ensure(program.cost.size() == program.columns.size() && program.positions.size() == values);
  for (const Position& at : program.positions) ensure(in(at.row, program.rows) && in(at.column, program.columns));
  for (const auto& [at, value] : program.quadratic) {
    ensure(in(at.first, program.columns) && program.quadratic.at({at.second, at.first}) == value);
  }
}

template <Number N>
void check_tree(const TreeData<N>& game) {
  const TreeShape& shape = game.tree.shape();
  ensure(shape.complete() && shape.nodes()[0].end == std::ssize(shape.nodes()));
  std::size_t numbers = 0;
  for (const TreeShape::Node& node : shape.nodes()) {
    numbers += (node.mover == Mover::nobody ? 1 : 0) + (game.tree.probability(node) ? 1 : 0);
    ensure(node.sequences[0] < shape.players()[0].size() && node.sequences[1] < shape.players()[1].size());
  }
  ensure(numbers == game.tree.numbers().size());
  for (const PlayerLabels& player : game.labels.players) {
    ensure(std::ssize(player.actions) == player.treeplex.size());
    ensure(player.sets.size() == player.treeplex.sets().size() && player.sets.size() == player.set_numbers.size());
  }
}

template <Number N>
std::vector<N> entries(Input input, const ReadOptions& options) {
  const AnyProblemData<N> data = parse_problem_data<N>(input, options);
  if (const auto* program = std::get_if<MpsData<N>>(&data)) {
    check_program(*program, program->values.size());
    return program->values;
  }
  if (const auto* game = std::get_if<TreeData<N>>(&data)) {
    check_tree(*game);
    return game->tree.numbers();
  }
  if (const auto* game = std::get_if<GameData<N>>(&data)) {
    MatrixData<N> payoff{game->payoff, {}};
    for (std::size_t k = 0; k < game->payoff.values.size(); ++k) payoff.values.push_back(game->payoff.values[k]);
    check_shape(payoff);
    return payoff.values;
  }
  const MatrixData<N>* matrix = nullptr;
  if (const auto* regression = std::get_if<RegressionData<N>>(&data)) matrix = &regression->table;
  if (const auto* affine = std::get_if<AffineData<N>>(&data)) matrix = &affine->matrix;
  ensure(matrix != nullptr);
  check_shape(*matrix);
  return matrix->values;
}

}  // namespace

void fuzz_problem(const Input& input, std::uint8_t choices) {
  if (!stays_in_its_folder(input)) return;
  const ReadOptions options = options_from(choices);
  const std::vector<double> rounded = entries<double>(input, options);
  const std::vector<Rational> exact = entries<Rational>(input, options);
  ensure(std::ranges::equal(rounded, exact, [](double x, const Rational& y) { return x == from_rational<double>(y); }));
}

}  // namespace halpern::fuzz
