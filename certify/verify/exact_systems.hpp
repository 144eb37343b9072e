#pragma once

#include "certify/verify/exact_sets.hpp"

namespace halpern::detail {

using ExactRow = std::map<Index, Rational>;

Rational row_times(const ExactRow& row, ExactPoint point);

/// Each row times the point, and each variable, lies between its sides.
struct LinearSystem {
  std::vector<ExactRow> rows;
  std::vector<Sides> row_sides;
  std::vector<Sides> variables;
};

/// A point that meets the system exactly, found by making the constraints that `point` breaks into equations. Success
/// is a proof; failure proves nothing, and comes after a fixed amount of work.
std::optional<std::vector<Rational>> feasible_point_near(const LinearSystem& system, std::vector<Rational> point);

/// Likewise, that a symmetric matrix is positive semidefinite.
bool proves_semidefinite(std::vector<ExactRow> matrix);

}  // namespace halpern::detail
