#include <fmt/core.h>

#include <map>

#include "halpern/io/formats/flags.hpp"
#include "halpern/io/toml/arrays.hpp"
#include "halpern/io/toml/kinds.hpp"
#include "halpern/learning/game_entries.hpp"

namespace halpern::detail {
namespace {

struct PolymatrixPlayer {
  std::string name;
  Index first;
  Index actions;
};

/// Also names each coordinate. `actions` is a count or a list of names.
std::vector<PolymatrixPlayer> read_players(const TomlValue& root, std::vector<std::string>& coordinate_names) {
  constexpr Index most_actions = 1'000'000;
  std::vector<PolymatrixPlayer> players;
  for (const TomlValue& table : root.tables("player")) {
    table.allow_keys("a player", {"name", "actions"});
    const TomlValue& name = table.at("name");
    if (std::ranges::count(players, name.string(), &PolymatrixPlayer::name) > 0)
      name.needs("a name that no other player has");
    const TomlValue& actions = table.at("actions");
    const bool named = actions.type == TomlValue::Type::array;
    const Index count = named ? std::ssize(actions.items) : actions.whole(1, most_actions);
    if (count == 0 || std::ssize(coordinate_names) + count > most_actions) {
      actions.fail(fmt::format("a player needs at least one action, and all together may have {}", most_actions));
    }
    players.push_back({name.string(), std::ssize(coordinate_names), count});
    for (Index k = 0; k < count; ++k) {
      coordinate_names.push_back(name.string() + ": " + (named ? actions.items[k].string() : std::to_string(k + 1)));
    }
  }
  if (players.empty()) root.at("kind").fail("a polymatrix game needs at least one [[player]] table");
  return players;
}

const PolymatrixPlayer& player_named(const std::vector<PolymatrixPlayer>& players, const TomlValue& name) {
  const auto found = std::ranges::find(players, name.string(), &PolymatrixPlayer::name);
  if (found == players.end()) name.needs("the name of a [[player]]");
  return *found;
}

/// Exact, so that two matches of the same pair add up before anything is rounded.
std::map<std::pair<Index, Index>, Rational> read_matches(const TomlValue& root,
                                                         const std::vector<PolymatrixPlayer>& players) {
  std::map<std::pair<Index, Index>, Rational> entries;
  for (const TomlValue& match : root.tables("match")) {
    match.allow_keys("a match", {"first", "second", "payoff"});
    const PolymatrixPlayer& first = player_named(players, match.at("first"));
    const PolymatrixPlayer& second = player_named(players, match.at("second"));
    if (&first == &second) match.at("second").needs("another player than `first`");
    const MatrixData<Rational> payoff = toml_matrix<Rational>(match.at("payoff"));
    if (payoff.rows != first.actions || payoff.columns != second.actions) {
      match.at("payoff").fail(fmt::format("payoff is {} x {}, but the two players have {} and {} actions", payoff.rows,
                                          payoff.columns, first.actions, second.actions));
    }
    payoff.for_each([&](Index i, Index j, const Rational& gain) {
      polymatrix_entries(first.first + i, second.first + j, gain,
                         [&](Index row, Index column, const Rational& value) { entries[{row, column}] += value; });
    });
  }
  return entries;
}

}  // namespace

template <Number N>
AffineData<N> read_toml_polymatrix(const TomlValue& root, const ReadOptions& options) {
  allow_flags(*root.input, options, "a polymatrix game", {});
  root.allow_keys("a polymatrix game", {"kind", "player", "match"});
  AffineData<N> data;
  const std::vector<PolymatrixPlayer> players = read_players(root, data.matrix.row_names);
  for (const PolymatrixPlayer& player : players)
    data.blocks.push_back({.kind = BlockKind::simplex, .size = player.actions});

  const TomlValue& kind = root.at("kind");
  const Index size = std::ssize(data.matrix.row_names);
  VectorSink<N>(data.offset).require_room(size, 1, std::nullopt, *root.input, kind.line);
  data.offset.resize(size);
  data.matrix.rows = data.matrix.columns = size;
  data.matrix.sparse = true;
  VectorSink<N> values(data.matrix.values);
  for (const auto& [position, value] : read_matches(root, players)) {
    data.matrix.positions.push_back({position.first, position.second});
    values.push_exact_or_fail(value, *root.input, kind.line);
  }
  data.matrix_place = kind.place();
  data.game = {"polymatrix",
               fmt::format("zero-sum polymatrix game of {} players; z is their strategies in turn", players.size())};
  return data;
}

#define HALPERN_INSTANTIATE_TOML_POLYMATRIX(N) \
  template AffineData<N> read_toml_polymatrix(const TomlValue&, const ReadOptions&);
HALPERN_FOR_EACH_NUMBER(HALPERN_INSTANTIATE_TOML_POLYMATRIX)

}  // namespace halpern::detail
