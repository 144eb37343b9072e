#include "halpern/io/formats/kinds.hpp"

#include <fmt/core.h>

#include "halpern/error.hpp"
#include "halpern/io/formats/flags.hpp"
#include "halpern/io/input/text.hpp"

namespace halpern::detail {
namespace {

/// Both kinds of problem hold their matrix densely.
template <Number N>
void require_dense_room(const Input& input, const MatrixShape& matrix) {
  std::vector<N> none;
  VectorSink<N>(none).require_room(matrix.rows, matrix.columns, std::nullopt, input, 0);
}

}  // namespace

void allow_game_flags(const Input& input, const ReadOptions& options) {
  allow_flags(input, options, "a game; regression data needs --as robust-ls",
              {"--as", "--row-minimizes", "--drop-text-columns", "--header", "--row-names", "--decimal"});
}

std::optional<Rational> parse_radius(std::string_view field, std::string_view text) {
  if (text == "inf" || text == "+inf") return std::nullopt;
  std::optional<Rational> radius = try_parse_rational(text);
  if (radius && *radius >= 0) return radius;
  throw InputError(fmt::format("{} is {}, but must be a number that is at least 0, or inf", field, quote(text)));
}

Rational parse_weight(std::string_view field, std::string_view text) {
  const std::optional<Rational> weight = try_parse_rational(text);
  if (weight && *weight >= 1) return *weight;
  throw InputError(fmt::format("{} is {}, but must be a number that is at least 1, or the problem is not monotone",
                               field, quote(text)));
}

RegressionSettings regression_settings(const Input& input, const ReadOptions& options) {
  allow_flags(input, options, "robust least squares",
              {"--as", "--target", "--scale", "--x-radius", "--y-radius", "--weight", "--drop-text-columns",
               "--drop-incomplete-rows", "--header", "--row-names", "--decimal"});
  RegressionSettings settings;
  if (options.scale) settings.scaling = *options.scale;
  if (options.x_radius) settings.x_radius = parse_radius("--x-radius", *options.x_radius);
  if (options.y_radius) settings.y_radius = parse_radius("--y-radius", *options.y_radius);
  if (options.weight) settings.weight = parse_weight("--weight", *options.weight);
  return settings;
}

template <Number N>
GameData<N> game_data(const Input& input, PayoffData<N> payoff, bool row_minimizes) {
  require_dense_room<N>(input, payoff);
  return {std::move(payoff), row_minimizes, {}, {}};
}

template <Number N>
RegressionData<N> regression_data(const Input& input, MatrixData<N> table, RegressionSettings settings) {
  if (table.columns < 2) input.fail(0, "has one column of numbers, but regression needs a target and a feature");
  require_dense_room<N>(input, table);
  const Index target = *table.target;
  return {std::move(table), target, std::move(settings)};
}

#define HALPERN_INSTANTIATE_KINDS(N)                                    \
  template GameData<N> game_data<N>(const Input&, PayoffData<N>, bool); \
  template RegressionData<N> regression_data(const Input&, MatrixData<N>, RegressionSettings);
HALPERN_FOR_EACH_NUMBER(HALPERN_INSTANTIATE_KINDS)

}  // namespace halpern::detail
