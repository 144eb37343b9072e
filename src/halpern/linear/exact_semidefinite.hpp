#pragma once

#include <map>
#include <optional>
#include <vector>

#include "halpern/scalars/rational.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// The entries that are not 0, by row and column.
using ExactEntries = std::map<std::pair<Index, Index>, Rational>;

/// Whether a symmetric matrix is positive semidefinite, or nothing if finding out would take over a fraction of a
/// second.
std::optional<bool> is_exactly_semidefinite(const ExactEntries& symmetric);

/// The same for the lower triangle of a matrix of whole numbers, within so much work.
std::optional<bool> has_no_negative_pivot(std::vector<std::vector<mpz_class>> rows, std::size_t most_limb_products);

}  // namespace halpern::detail
