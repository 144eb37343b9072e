#include "tests/io/reading.hpp"

#define ZLIB_CONST
#include <zlib.h>

namespace halpern::testing {
namespace {

template <detail::Number N>
detail::MatrixData<N> matrix_in(std::string_view bytes, const ReadOptions& options, std::string_view name,
                                detail::Notes& notes) {
  detail::Input input(name, std::string(bytes), notes);
  detail::AnyProblemData<N> data = detail::parse_problem_data<N>(input, options);
  if (auto* game = std::get_if<detail::GameData<N>>(&data)) {
    detail::MatrixData<N> payoff{game->payoff, {}};
    for (std::size_t k = 0; k < game->payoff.values.size(); ++k) payoff.values.push_back(game->payoff.values[k]);
    return payoff;
  }
  if (auto* regression = std::get_if<detail::RegressionData<N>>(&data)) return regression->table;
  return std::get<detail::AffineData<N>>(data).matrix;
}

template <Scalar T>
bool rounds_once(const detail::MatrixData<T>& rounded, const detail::MatrixData<Rational>& exact) {
  return std::ranges::equal(rounded.values, exact.values,
                            [](const T& value, const Rational& typed) { return value == from_rational<T>(typed); });
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

}  // namespace

Reading read_bytes(std::string_view bytes, const ReadOptions& options, std::string_view name) {
  detail::Notes notes;
  detail::Notes ignored;
  const auto doubles = matrix_in<double>(bytes, options, name, ignored);
  const auto exact = matrix_in<Rational>(bytes, options, name, notes);
  CHECK(rounds_once(doubles, exact));
  CHECK(rounds_once(matrix_in<BigFloat>(bytes, options, name, ignored), exact));

  std::vector<std::vector<std::string>> cells(exact.rows, std::vector<std::string>(exact.columns, "0"));
  exact.for_each([&](Index i, Index j, const Rational& value) { cells[i][j] = to_exact_string(value); });
  std::vector<std::string> rows(cells.size());
  std::ranges::transform(cells, rows.begin(), [](const auto& row) { return joined(row, " "); });
  return {joined(rows, "; "), joined(exact.row_names, "|"), joined(exact.column_names, "|"), joined(notes, "\n"),
          exact.target.value_or(-1)};
}

std::string refusal(std::string_view bytes, const ReadOptions& options, std::string_view name) {
  try {
    return "accepted: " + read_bytes(bytes, options, name).matrix;
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string gzip(std::string_view bytes) {
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = bytes.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

}  // namespace halpern::testing
