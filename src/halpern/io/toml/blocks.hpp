#pragma once

#include "halpern/io/problem_data.hpp"
#include "halpern/io/toml/value.hpp"

namespace halpern::detail {

BlockKind parse_block_kind(std::string_view name);

/// The root's [[block]] tables, which must cover `size` coordinates; one free block if there are none.
std::vector<BlockData> toml_blocks(const TomlValue& root, Index size);

}  // namespace halpern::detail
