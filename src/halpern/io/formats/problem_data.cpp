#include "halpern/io/problem_data.hpp"

#include "halpern/io/formats/flags.hpp"
#include "halpern/io/formats/kinds.hpp"
#include "halpern/io/lp/lp.hpp"
#include "halpern/io/toml/kinds.hpp"

namespace halpern::detail {

template <Number N>
AnyProblemData<N> parse_problem_data(Input& input, const ReadOptions& options) try {
  const Format format = detect_format(input, options);
  if (format == Format::toml) return read_toml_problem<N>(input, options);
  if (format == Format::mps || format == Format::lp) {
    std::vector<N> values;
    VectorSink<N> sink(values);
    return MpsData<N>{(format == Format::lp ? read_lp : read_mps)(input, options, sink), std::move(values)};
  }
  if (format == Format::efg) {
    allow_flags(input, options, "a game tree", {});
    std::vector<N> numbers;
    VectorSink<N> sink(numbers);
    TreeLabels labels;
    TreeShape shape = read_efg(input, sink, labels);
    return TreeData<N>{{std::move(shape), std::move(numbers)}, std::move(labels)};
  }

  const TableKind usual = format == Format::libsvm ? TableKind::robust_ls : TableKind::game;
  if (options.as.value_or(usual) == TableKind::game) {
    allow_game_flags(input, options);
    const auto read = [&](NumberSink& sink) { return read_matrix(input, format, MatrixUse::matrix, options, sink); };
    return game_data<N>(input, read_payoff<N>(read), options.row_minimizes);
  }
  const RegressionSettings settings = regression_settings(input, options);
  return regression_data(input, read_matrix_data<N>(input, format, MatrixUse::regression, options), settings);
} catch (const TooManyDigits& error) {
  input.fail(0, error.what());
}

template <Number N>
ProblemData<N> read_problem_data(const std::filesystem::path& path, const ReadOptions& options) {
  Notes notes;
  Input input(path, notes);
  AnyProblemData<N> problem = parse_problem_data<N>(input, options);
  return {std::move(problem), input.name(), std::move(notes)};
}

#define HALPERN_INSTANTIATE_PROBLEM_DATA(N)                                     \
  template AnyProblemData<N> parse_problem_data<N>(Input&, const ReadOptions&); \
  template ProblemData<N> read_problem_data<N>(const std::filesystem::path&, const ReadOptions&);
HALPERN_FOR_EACH_NUMBER(HALPERN_INSTANTIATE_PROBLEM_DATA)

}  // namespace halpern::detail
