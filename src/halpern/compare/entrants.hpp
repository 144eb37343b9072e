#pragma once

#include "halpern/compare/compare.hpp"

namespace halpern::detail {

/// The methods to compare, each with its fixed schedule or with the one that its tuning starts from.
std::vector<ComparedMethod> entrants(const Oracle<double>& oracle, const CompareOptions& options);

}  // namespace halpern::detail
