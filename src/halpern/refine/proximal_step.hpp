#pragma once

#include "halpern/refine/sparse_factor.hpp"
#include "halpern/refine/state_tape.hpp"

namespace halpern::detail {

/// One long proximal-point step for a program with equality rows, as a move (x, y) away from the centre:
///
///     min over lower ≤ x ≤ upper, max over y of  gradientᵀx + ½ xᵀQx − yᵀ(Ax − residual) + ‖x‖²/2γ − ‖y‖²/2σ.
///
/// With ½ xᵀQx = max_v vᵀQx − ½ vᵀQv, the best x is clip(t) for t = −γ (gradient + Qv − Aᵀy). What is left is concave
/// and piecewise quadratic in (v, y), and Newton's method with an exact line search maximises it.
class ProximalStep {
 public:
  struct Data {
    Vector<double> gradient;
    Vector<double> residual;
    Vector<double> lower;
    Vector<double> upper;
    double gamma = 1;
    double sigma = 1;
  };

  enum class Outcome { unfinished, solved, too_costly, failed };

  ProximalStep(const SparseMatrix<double>& matrix, const SparseMatrix<double>& quadratic);

  void begin(Data data);
  /// One Newton step. It is `solved` once what remains is small beside the move.
  Outcome iterate(double most_work);

  [[nodiscard]] const Data& data() const { return data_; }
  [[nodiscard]] Vector<double> x() const { return t_.cwiseMax(data_.lower).cwiseMin(data_.upper); }
  [[nodiscard]] const Vector<double>& y() const { return y_; }
  /// Of the last iteration.
  [[nodiscard]] double work() const;

  /// What `begin` does not set again.
  void transfer(StateTape& tape) { tape(t_, v_, y_); }

 private:
  /// (−Q(x − v), the rows' residual): the right side of Newton's system.
  [[nodiscard]] Vector<double> imbalance() const;
  [[nodiscard]] double line_search(const Vector<double>& dt, double slope, double curvature) const;

  SparseMatrix<double> matrix_;
  SparseMatrix<double> quadratic_;
  SparseFactor factor_;
  Data data_;
  Vector<double> t_;
  Vector<double> v_;
  Vector<double> y_;
};

/// [[top_left, Aᵀ], [A, 0]].
SparseMatrix<double> saddle_matrix(const SparseMatrix<double>& top_left, const SparseMatrix<double>& matrix);

}  // namespace halpern::detail
