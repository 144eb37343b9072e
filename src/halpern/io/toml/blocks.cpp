#include "halpern/io/toml/blocks.hpp"

#include <fmt/core.h>

#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/io/toml/arrays.hpp"
#include "halpern/scalars/names.hpp"

namespace halpern::detail {
namespace {

constexpr Names<BlockKind, 6> block_kinds{{{BlockKind::free, "free"},
                                           {BlockKind::box, "box"},
                                           {BlockKind::nonnegative, "nonnegative"},
                                           {BlockKind::simplex, "simplex"},
                                           {BlockKind::ball, "ball"},
                                           {BlockKind::l1, "l1"}}};

bool is_infinity(std::string_view text) { return text == "inf" || text == "+inf" || text == "-inf"; }

std::optional<Rational> read_bound(const TomlValue& value) {
  if (!is_infinity(value.literal())) return value.exact();
  if (value.text.starts_with('-') != (value.key == "lower")) {
    value.fail(fmt::format("the box is empty: {} is {}", value.key, value.text));
  }
  return std::nullopt;
}

std::vector<std::optional<Rational>> read_side(const TomlValue* value, Index size) {
  if (value == nullptr) return {std::nullopt};
  if (value->type == TomlValue::Type::string && !is_infinity(value->text) && !is_number(value->text)) {
    const std::vector<Rational> file = toml_vector<Rational>(*value, size);
    return {file.begin(), file.end()};
  }
  if (value->type != TomlValue::Type::array) return {read_bound(*value)};
  if (std::ssize(value->items) != size) value->needs(fmt::format("{}, the block's size, or a single number", size));
  std::vector<std::optional<Rational>> side;
  side.reserve(size);
  for (const TomlValue& item : value->items) side.push_back(read_bound(item));
  return side;
}

void read_box(const TomlValue& table, BlockData& block) {
  table.allow_keys("a box", {"size", "prox", "lower", "upper"});
  if (table.find("lower") == nullptr && table.find("upper") == nullptr) table.fail("a box needs lower, upper or both");
  block.lower = read_side(table.find("lower"), block.size);
  block.upper = read_side(table.find("upper"), block.size);
  for (Index i = 0; i < std::max(std::ssize(block.lower), std::ssize(block.upper)); ++i) {
    const std::optional<Rational>& lower = block.lower_at(i);
    const std::optional<Rational>& upper = block.upper_at(i);
    if (!lower || !upper || *lower <= *upper) continue;
    table.at("lower").fail(fmt::format("the box is empty: its coordinate {} has lower = {} and upper = {}", i + 1,
                                       to_exact_string(*lower), to_exact_string(*upper)));
  }
}

BlockData read_block(const TomlValue& table, std::optional<Index> usual_size) {
  const TomlValue& prox = table.at("prox");
  const std::string& name = prox.string();
  BlockData block{.kind = prox.located([&] { return parse_block_kind(name); })};
  block.size = usual_size && table.find("size") == nullptr ? *usual_size : table.at("size").whole(1, limits::dimension);
  const std::string what = fmt::format("a block whose prox is {}", name);
  if (block.kind == BlockKind::box) {
    read_box(table, block);
  } else if (block.kind == BlockKind::ball || block.kind == BlockKind::l1) {
    const std::string_view key = block.kind == BlockKind::ball ? "radius" : "weight";
    table.allow_keys(what, {"size", "prox", key});
    block.parameter = table.at(key).exact();
    if (block.parameter < 0) table.at(key).needs("a number that is at least 0");
  } else {
    table.allow_keys(what, {"size", "prox"});
  }
  return block;
}

}  // namespace

BlockKind parse_block_kind(std::string_view name) { return value_in(block_kinds, name, "prox"); }

std::vector<BlockData> toml_blocks(const TomlValue& root, Index size) {
  const std::span<const TomlValue> tables = root.tables("block");
  if (tables.empty()) return {{.kind = BlockKind::free, .size = size}};
  std::vector<BlockData> blocks;
  Index covered = 0;
  for (const TomlValue& table : tables) {
    blocks.push_back(read_block(table, tables.size() == 1 ? std::optional(size) : std::nullopt));
    covered += blocks.back().size;
  }
  if (covered != size) {
    tables.back().fail(
        fmt::format("the blocks' sizes add up to {}, but the matrix has {}", covered, count_of(size, "column")));
  }
  return blocks;
}

}  // namespace halpern::detail
