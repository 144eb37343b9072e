#pragma once

#include <vector>

#include "halpern/linear/sparse_matrix.hpp"

namespace halpern::detail {

/// Factorises principal submatrices of one matrix, plus a diagonal shift, as L D U without pivoting. That exists in
/// any order for the two kinds that arise here: symmetric quasi-definite, and monotone with a positive shift.
///
/// Eigen's factorisations do not serve: these callers must know the cost before they pay it, and need a pivot that
/// rounding has pushed past its shift to be put back.
class SparseFactor {
 public:
  enum class Symmetry { symmetric, general };

  /// Both triangles are stored.
  SparseFactor(const SparseMatrix<double>& matrix, Symmetry symmetry);

  /// Keeps the rows and columns whose shift is not 0. Returns false, having done little, if that would take more than
  /// `most_work`.
  bool factorize(const Vector<double>& shift, double most_work);
  /// With one round of iterative refinement. What was not kept is 0.
  [[nodiscard]] Vector<double> solve(const Vector<double>& right) const;

  /// About the multiplications of the last factorisation and a solve; if it was refused, more than was allowed.
  [[nodiscard]] double work() const { return work_; }

 private:
  double analyze(double most_work);
  void reorder();
  void eliminate();
  void substitute(Vector<double>& values) const;

  bool symmetric_;
  SparseMatrix<double> matrix_;  // on the pattern of matrix + matrixᵀ
  SparseMatrix<double> mirror_;  // its transpose, unless it is symmetric
  std::vector<int> whole_order_;

  Vector<double> shift_;
  std::vector<int> order_;     // the kept lines, as they are eliminated
  std::vector<int> position_;  // of each line in that order; beyond it if not kept
  std::vector<int> parent_;    // the elimination tree
  std::vector<std::size_t> starts_;
  std::vector<int> rows_;
  std::vector<double> lower_;
  std::vector<double> upper_;  // Uᵀ, on L's pattern
  std::vector<double> pivots_;
  double work_ = 0;
};

}  // namespace halpern::detail
