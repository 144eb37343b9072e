#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "halpern/io/read_options.hpp"

namespace halpern::detail {

enum class CellKind : std::uint8_t {
  number,
  faulty,  ///< meant as a number, but infinite, out of range, or in a notation that could be misread: "(5)", "$5"
  empty,
  missing,  ///< NA, NaN, null, #N/A and the like
  text,
};

/// A table's layout may rest on this, but not on `number` alone: what is in range depends on the precision.
inline bool is_meant_as_number(CellKind kind) { return kind == CellKind::number || kind == CellKind::faulty; }

struct Spelling {
  std::string plain;     ///< as parse_number takes it
  bool grouped = false;  ///< it had thousands separators
};

/// A number as people and spreadsheets write it: "−1.234,5", "1 000", "½", "50%", "1.0D+03".
std::optional<Spelling> spell_number(std::string_view cell, DecimalMark mark);

/// For a cell that is not a number under the table's decimal mark.
CellKind kind_of_other(std::string_view cell);

}  // namespace halpern::detail
