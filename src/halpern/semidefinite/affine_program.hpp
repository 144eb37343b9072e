#pragma once

#include <functional>
#include <vector>

#include "halpern/semidefinite/block_rows.hpp"

/// Semidefinite programs whose matrices are dense affine functions of the unknowns.
namespace halpern::detail::semidefinite {

/// Matrices that depend on the same few unknowns, and must be positive definite. They are packed one after another:
/// each has its lower triangle by rows, with the entries off the diagonal times √2.
struct AffineGroup {
  std::vector<int> unknowns;
  std::vector<int> sizes;       ///< those of size 1 come first
  Matrix<double> coefficients;  ///< a row for each unknown
  Vector<double> constant;
};

/// Minimises one unknown. The work is least if groups that share unknowns are neighbours. The numbers should be scaled
/// so that the unknowns and the matrices are not far from 1.
struct AffineProgram {
  std::vector<AffineGroup> groups{};
  int unknowns = 0;
  int objective = 0;
};

struct AffineSolution {
  Vector<double> unknowns{};  ///< the best that were feasible in floating point; empty if none were
  double value = infinity<double>();
  std::vector<Vector<double>> duals{};  ///< the last, packed, for each group
};

/// A primal-dual interior-point method. It stops as soon as it is within the tolerance, relative to the value or to
/// `least_scale`, so the answer is as far inside as that allows.
AffineSolution solve(const AffineProgram& program, const Settings& settings, double least_scale);

Matrix<double> unpacked(const double* entries, Index size);

/// The eigenvalues rise.
struct Spectrum {
  explicit Spectrum(const Matrix<double>& symmetric);
  Vector<double> values;
  Matrix<double> vectors;
};

}  // namespace halpern::detail::semidefinite
