#include <fmt/core.h>

#include "halpern/io/formats/flags.hpp"
#include "halpern/io/toml/kinds.hpp"
#include "halpern/learning/game_entries.hpp"

namespace halpern::detail {
namespace {

Rational at_least_zero(const TomlValue& value) {
  Rational number = value.exact();
  if (number < 0) value.needs("a number that is at least 0");
  return number;
}

}  // namespace

template <Number N>
AffineData<N> read_toml_cournot(const TomlValue& root, const ReadOptions& options) {
  constexpr Index most_firms = 2000;
  allow_flags(*root.input, options, "a Cournot game", {});
  root.allow_keys("a Cournot game", {"kind", "price", "slope", "firm"});
  const std::span<const TomlValue> firms = root.tables("firm");
  const Index count = std::ssize(firms);
  if (count < 1 || count > most_firms) {
    root.at("kind").fail(fmt::format("a Cournot game needs from 1 to {} [[firm]] tables, not {}", most_firms, count));
  }

  AffineData<N> data;
  Market<Rational> market{root.at("price").exact(), at_least_zero(root.at("slope"))};
  for (const TomlValue& firm : firms) {
    firm.allow_keys("a firm", {"name", "cost", "quadratic_cost", "capacity"});
    const TomlValue* name = firm.find("name");
    const TomlValue* quadratic_cost = firm.find("quadratic_cost");
    const TomlValue* capacity = firm.find("capacity");
    market.firms.push_back(
        {.cost = firm.at("cost").exact(), .quadratic_cost = quadratic_cost ? at_least_zero(*quadratic_cost) : 0});
    data.matrix.row_names.push_back(name ? name->string() : fmt::format("firm {}", market.firms.size()));
    data.blocks.push_back({.kind = BlockKind::box,
                           .size = 1,
                           .lower = {Rational(0)},
                           .upper = {capacity ? std::optional(at_least_zero(*capacity)) : std::nullopt}});
  }

  VectorSink<N> entries(data.matrix.values);
  VectorSink<N> offsets(data.offset);
  entries.require_room(count, count, std::nullopt, *root.input, firms.front().line);
  cournot_entries(
      market,
      [&](Index i, Index, const Rational& value) { entries.push_exact_or_fail(value, *root.input, firms[i].line); },
      [&](Index i, const Rational& value) { offsets.push_exact_or_fail(value, *root.input, firms[i].line); });
  data.matrix.rows = data.matrix.columns = count;
  data.matrix_place = root.at("slope").place();
  data.game = {"cournot", fmt::format("Cournot competition of {} firms; z is their quantities", count)};
  return data;
}

#define HALPERN_INSTANTIATE_TOML_COURNOT(N) \
  template AffineData<N> read_toml_cournot(const TomlValue&, const ReadOptions&);
HALPERN_FOR_EACH_NUMBER(HALPERN_INSTANTIATE_TOML_COURNOT)

}  // namespace halpern::detail
