#pragma once

#include "halpern/io/formats/format.hpp"
#include "halpern/io/problem_data.hpp"

/// A file of numbers as one kind of problem, whether the command or a problem file names it.
namespace halpern::detail {

template <Number N>
MatrixData<N> read_matrix_data(const Input& input, Format format, MatrixUse use, const ReadOptions& options) {
  MatrixData<N> matrix;
  VectorSink<N> sink(matrix.values);
  static_cast<MatrixShape&>(matrix) = read_matrix(input, format, use, options, sink);
  return matrix;
}

void allow_game_flags(const Input& input, const ReadOptions& options);

/// Each parses and checks the option of its name.
std::optional<Rational> parse_radius(std::string_view field, std::string_view text);
Rational parse_weight(std::string_view field, std::string_view text);
RegressionSettings regression_settings(const Input& input, const ReadOptions& options);

/// `read` puts the payoffs into a sink, and returns their shape.
template <Number N, class Read>
PayoffData<N> read_payoff(Read read) {
  PayoffData<N> payoff;
  std::conditional_t<std::same_as<N, Rational>, PackedSink, VectorSink<N>> sink(payoff.values);
  static_cast<MatrixShape&>(payoff) = read(sink);
  return payoff;
}

template <Number N>
GameData<N> game_data(const Input& input, PayoffData<N> payoff, bool row_minimizes);

template <Number N>
RegressionData<N> regression_data(const Input& input, MatrixData<N> table, RegressionSettings settings);

}  // namespace halpern::detail
