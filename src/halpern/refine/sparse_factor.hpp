#pragma once

#include <optional>
#include <vector>

#include "halpern/refine/supernodes.hpp"

namespace halpern::detail {

/// Factorises principal submatrices of one matrix, plus a diagonal shift, as L D U without pivoting. That exists in
/// any order for the two kinds that arise here: symmetric quasi-definite, and monotone with a positive shift.
///
/// Eigen's factorisations do not serve: these callers must know the cost before they pay it, and need a pivot that
/// rounding has pushed past its shift to be put back.
class SparseFactor {
 public:
  enum class Symmetry { symmetric, general };

  /// Both triangles are stored. The `leading` lines, of which no two share an entry, are eliminated first, and the
  /// order is then found only once.
  SparseFactor(const SparseMatrix<double>& matrix, Symmetry symmetry, const std::vector<int>& leading = {});

  /// Keeps the rows and columns whose shift is not 0. Returns false, having done little, if that would take more than
  /// `most_work`.
  bool factorize(const Vector<double>& shift, double most_work);
  /// Only finds what `factorize` would cost, and whether that is allowed.
  bool plan(const Vector<double>& shift, double most_work);
  /// With so many rounds of iterative refinement. What was not kept is 0.
  [[nodiscard]] Vector<double> solve(const Vector<double>& right, int refinements = 1) const;

  /// About the multiplications of the last factorisation and a solve; if it was refused, more than was allowed.
  [[nodiscard]] double work() const { return work_; }
  /// The part of that for a solve without refinement.
  [[nodiscard]] double solve_work() const;

 private:
  double analyze(double most_work);
  void reorder();
  void eliminate();
  void substitute(Vector<double>& values) const;

  bool symmetric_;
  SparseMatrix<double> matrix_;  // on the pattern of matrix + matrixᵀ
  SparseMatrix<double> mirror_;  // its transpose, unless it is symmetric
  std::vector<int> whole_order_;

  bool order_is_fixed_;

  Vector<double> shift_;
  bool planned_ = false;  // for the lines that shift_ keeps
  Elimination elimination_;
  std::optional<Supernodes> supernodes_;  // in place of what follows
  std::vector<int> rows_;
  std::vector<double> lower_;
  std::vector<double> upper_;  // Uᵀ, on L's pattern
  std::vector<double> pivots_;
  double work_ = 0;
};

}  // namespace halpern::detail
