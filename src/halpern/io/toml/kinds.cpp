#include "halpern/io/toml/kinds.hpp"

#include "halpern/io/formats/flags.hpp"

namespace halpern::detail {

template <Number N>
AnyProblemData<N> read_toml_problem(const Input& input, const ReadOptions& options) {
  refuse_flags(input, options, "a problem file, which states its kind", {"--as"});
  const TomlValue root = parse_toml(input);
  const TomlValue& kind = root.at("kind");
  if (kind.string() == "affine") return read_toml_affine<N>(root, options);
  if (kind.string() == "game") return read_toml_game<N>(root, options);
  if (kind.string() == "robust-ls") return read_toml_robust_ls<N>(root, options);
  if (kind.string() == "cournot") return read_toml_cournot<N>(root, options);
  if (kind.string() == "polymatrix") return read_toml_polymatrix<N>(root, options);
  kind.needs("one of: affine, game, robust-ls, cournot, polymatrix");
}

#define HALPERN_INSTANTIATE_TOML_PROBLEM(N) \
  template AnyProblemData<N> read_toml_problem<N>(const Input&, const ReadOptions&);
HALPERN_FOR_EACH_NUMBER(HALPERN_INSTANTIATE_TOML_PROBLEM)

}  // namespace halpern::detail
