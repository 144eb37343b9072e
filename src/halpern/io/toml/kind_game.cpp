#include "halpern/io/formats/kinds.hpp"
#include "halpern/io/toml/arrays.hpp"
#include "halpern/io/toml/kinds.hpp"

namespace halpern::detail {

template <Number N>
GameData<N> read_toml_game(const TomlValue& root, const ReadOptions& options) {
  allow_game_flags(*root.input, options);
  root.allow_keys("a game", {"kind", "matrix", "row_minimizes", "start", "header", "row_names", "decimal"});
  ReadOptions merged = with_table_keys(root, options);
  if (const TomlValue* value = root.find("row_minimizes")) merged.row_minimizes |= value->boolean();

  const auto read = [&](NumberSink& sink) {
    return read_toml_matrix(root.at("matrix"), MatrixUse::matrix, merged, sink);
  };
  GameData<N> data = game_data<N>(*root.input, read_payoff<N>(read), merged.row_minimizes);
  if (const TomlValue* start = root.find("start")) {
    data.start = toml_vector<N>(*start, data.payoff.rows + data.payoff.columns);
    data.start_place = start->place();
  }
  return data;
}

#define HALPERN_INSTANTIATE_TOML_GAME(N) template GameData<N> read_toml_game(const TomlValue&, const ReadOptions&);
HALPERN_FOR_EACH_NUMBER(HALPERN_INSTANTIATE_TOML_GAME)

}  // namespace halpern::detail
