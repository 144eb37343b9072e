#pragma once

#include <functional>
#include <vector>

#include "halpern/io/input/text.hpp"

namespace halpern::detail {

enum class MpsSection {
  none,
  name,
  sense,
  objective_name,
  rows,
  columns,
  right_sides,
  ranges,
  bounds,
  triangle,     ///< QUADOBJ and QSECTION
  full_matrix,  ///< QMATRIX
  unsupported,
  end,
};

struct MpsHeading {
  MpsSection section;
  std::string_view argument;
};

/// A column may be called RHS, so a keyword heads a section only where the rest of its line allows that.
std::optional<MpsHeading> mps_heading(std::string_view line, MpsSection current);

/// A line of data, as the fields of the fixed layout. A field that is left out is empty.
struct MpsCard {
  std::string_view code{};
  std::string_view owner{};  ///< the row being declared, the column, or the name of a set
  struct Pair {
    std::string_view name{};
    std::string_view number{};
  };
  std::array<Pair, 2> pairs{};
};

/// Why a line cannot be read; the reader adds the place.
struct MpsFault {
  std::string cause;
};

using IsKnownName = std::function<bool(std::string_view)>;

/// Fields apart by blanks. A word that begins with $ or * and is no known name begins a comment.
MpsCard free_card(std::string_view line, MpsSection section, const IsKnownName& known);
/// Fields in the columns 2–3, 5–12, 15–22, 25–36, 40–47 and 50–61, where names may hold blanks or be left out.
MpsCard fixed_card(std::string_view line);

}  // namespace halpern::detail
