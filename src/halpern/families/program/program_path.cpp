#include "halpern/families/program/equality_form.hpp"
#include "halpern/families/program/program_structure.hpp"
#include "halpern/families/program/scaled_program.hpp"
#include "halpern/refine/proximal_step.hpp"
#include "halpern/refine/weight.hpp"

namespace halpern::detail {
namespace {

/// Heuristic: the columns to eliminate first, which leaves the normal equations. A long one would fill those.
std::vector<int> short_separable_columns(const EqualityForm<double>& form) {
  const double longest = std::max(100.0, 4 * sqrt(static_cast<double>(form.matrix.rows())));
  std::vector<int> columns;
  for (int j = 0; j < form.matrix.cols(); ++j) {
    bool separable = true;
    for_each_in_column(form.quadratic, j, [&](Index i, double) { separable = separable && i == j; });
    if (separable && form.matrix.outerIndexPtr()[j + 1] - form.matrix.outerIndexPtr()[j] <= longest)
      columns.push_back(j);
  }
  return columns;
}

/// Mehrotra's predictor-corrector method with Gondzio's further correctors, from a point that need not be feasible.
///
/// Each finite bound of a column that is not fixed has a slack s = side · (x − bound) and a multiplier z, both kept
/// positive. The path is Ax = right, cost + Qx − Aᵀy = Σ side · z and s z = μ, as μ falls to 0.
class ProgramPath final : public CentralPath {
 public:
  explicit ProgramPath(const Program<double>& program)
      : scaled_(program, ScaledProgram<double>::Factors::powers_of_two),
        form_(scaled_.data),
        leading_(short_separable_columns(form_)),
        factor_(saddle_matrix(form_.quadratic, form_.matrix), SparseFactor::Symmetry::symmetric, leading_),
        diagonal_(form_.quadratic.diagonal()),
        movable_((form_.box.lower.array() < form_.box.upper.array()).cast<double>()) {
    for (int j = 0; j < columns(); ++j) {
      if (movable_[j] == 0) continue;
      if (isfinite(form_.box.lower[j])) bounds_.push_back({j, 1, form_.box.lower[j]});
      if (isfinite(form_.box.upper[j])) bounds_.push_back({j, -1, form_.box.upper[j]});
    }
    const Vector<double> for_each_bound = Vector<double>::Ones(std::ssize(bounds_));
    at_ = {Vector<double>::Zero(columns()), Vector<double>::Zero(rows()), for_each_bound, for_each_bound};
    affordable_ = !bounds_.empty() && factor_.plan(shift_for(movable_), most_factor_work);
  }

  [[nodiscard]] double forecast() const override {
    return affordable_ ? usual_steps * (factor_.work() + (2 + correctors()) * direction_work()) : infinity<double>();
  }

  Progress step() override {
    directions_ = 0;
    const bool moved = steps_++ == 0 ? start() : advance() || steady_pivots();
    Progress progress{.work = factor_.work() + directions_ * direction_work()};
    const auto [infeasibility, gap] = errors();
    const double error = std::max(infeasibility, gap);
    if (error < 0.9 * least_error_) {
      least_error_ = error;
      last_gain_ = steps_;
    }
    const Steps patience = least_error_ < near_error ? 5 : 40;
    const double growth =
        std::max(at_.x.lpNorm<Eigen::Infinity>() / primal_unit_, at_.y.lpNorm<Eigen::Infinity>() / dual_unit_);
    const bool is_stuck = !moved || growth > most_growth || gap < stuck_gap * infeasibility;
    progress.finished = is_stuck || error < last_error || steps_ >= most_path_steps || steps_ > last_gain_ + patience;
    const bool stalls = infeasibility > 0.7 * std::exchange(infeasibility_, infeasibility);
    if (least_error_ > near_error && (progress.finished || (stalls && growth > suspect_growth && steps_ % 4 == 0)))
      progress.runaway = candidate(false);
    progress.sharp = error < sharp_path_error;
    if (error < near_error) progress.candidates.push_back(candidate(true));
    // An answer with exact zeros is worth a step or two more.
    if (progress.finished || (error < near_error && (last_gain_ < steps_ || progress.sharp)))
      progress.candidates.push_back(candidate(false));
    return progress;
  }

  [[nodiscard]] double weight() const override {
    return usable_weight((at_.y.norm() + dual_unit_) / (at_.x.norm() + primal_unit_));
  }

  void transfer(StateTape& tape) override {
    tape(at_.x, at_.y, at_.s, at_.z, primal_unit_, dual_unit_, steps_, last_gain_, least_error_, infeasibility_,
         pivot_rounding_);
  }

 private:
  static constexpr double usual_steps = 35;
  static constexpr Steps most_path_steps = 200;
  /// Rounded points are offered from the first of these errors on, others from the second, and the path ends at the
  /// third.
  static constexpr double near_error = 1e-7;
  static constexpr double sharp_path_error = 1e-11;
  static constexpr double last_error = 1e-13;
  /// A point so many times as large as the first may be on a ray, and then has lost the data in its rounding.
  static constexpr double suspect_growth = 1e4;
  static constexpr double most_growth = 1e16;
  /// The two errors fall together, unless the equations cannot be met.
  static constexpr double stuck_gap = 1e-6;

  struct Bound {
    int column;
    double side;
    double value;
  };

  /// A point, a move, or what the three linear equations lack: those of the columns, the rows and the slacks.
  struct Point {
    Vector<double> x;
    Vector<double> y;
    Vector<double> s;
    Vector<double> z;
  };

  struct Lengths {
    double primal;
    double dual;
  };

  [[nodiscard]] Index columns() const { return form_.matrix.cols(); }
  [[nodiscard]] Index rows() const { return form_.matrix.rows(); }
  /// The normal equations are stable as they are, and another order is not.
  [[nodiscard]] int refinements() const { return std::ssize(leading_) == columns() ? 0 : 1; }
  [[nodiscard]] double direction_work() const {
    return (1 + refinements()) * factor_.solve_work() + static_cast<double>(form_.matrix.nonZeros() + 20 * columns());
  }
  [[nodiscard]] int correctors() const {
    return static_cast<int>(std::clamp(factor_.work() / direction_work(), 1.0, 4.0));
  }
  static double mean_product(const Point& point) { return point.s.dot(point.z) / static_cast<double>(point.s.size()); }

  /// A row's shift is about the rounding of its pivot, so a row that depends on others does no harm.
  [[nodiscard]] Vector<double> shift_for(const Vector<double>& curvature) const {
    Vector<double> shift = Vector<double>::Zero(columns() + rows());
    shift.head(columns()) = curvature;
    for_each_entry(form_.matrix, [&](Index i, Index j, double entry) {
      if (curvature[j] > 0) shift[columns() + i] += square(entry) / (curvature[j] + abs(diagonal_[j]));
    });
    for (double& value : view(shift).last(rows())) value *= -pivot_rounding_;  // 0 drops a row of fixed columns
    return shift;
  }

  /// After a factorisation that overflowed, because rounding had left some pivots far too small. Returns whether
  /// another try is worth while.
  bool steady_pivots() {
    pivot_rounding_ *= 30;
    return pivot_rounding_ < 1e-10;
  }

  [[nodiscard]] Point solve(const Vector<double>& for_columns, const Vector<double>& for_rows) {
    Vector<double> right(columns() + rows());
    right << for_columns, for_rows;
    const Vector<double> solution = factor_.solve(right, refinements());
    ++directions_;
    return {solution.head(columns()), -solution.tail(rows()), at_.s, at_.z};
  }

  [[nodiscard]] Vector<double> reduced_costs() const {
    return form_.cost + product(form_.quadratic, view(at_.x)) - transposed_product(form_.matrix, view(at_.y));
  }

  [[nodiscard]] Point residuals() const {
    Point lack{-reduced_costs().cwiseProduct(movable_), form_.right - product(form_.matrix, view(at_.x)), at_.s, {}};
    for (Index k = 0; const auto& [j, side, value] : bounds_) {
      lack.x[j] += side * at_.z[k];
      lack.s[k] = side * (at_.x[j] - value) - at_.s[k];
      ++k;
    }
    return lack;
  }

  /// The relative errors in the equations, and in the products.
  [[nodiscard]] std::pair<double, double> errors() const {
    const Point lack = residuals();
    const double objective = form_.cost.dot(at_.x) + at_.x.dot(product(form_.quadratic, view(at_.x))) / 2;
    const double outside = (lack.s.array().abs() / (primal_unit_ + at_.s.array())).maxCoeff();
    const double primal = lack.y.norm() / (primal_unit_ + at_.x.norm());
    const double dual = lack.x.norm() / (dual_unit_ + at_.y.norm() + form_.cost.norm());
    const double gap = at_.s.dot(at_.z) / (abs(objective) + 1e-6 * primal_unit_ * dual_unit_);
    return {std::max({outside, primal, dual}), gap};
  }

  /// The least-squares solutions of the two sets of equations, with slacks and multipliers pushed inside.
  bool start() {
    if (!factor_.factorize(shift_for(movable_), most_factor_work)) return false;
    at_.x = at_.x.cwiseMax(form_.box.lower).cwiseMin(form_.box.upper);
    at_.x += solve(Vector<double>::Zero(columns()), form_.right - product(form_.matrix, view(std::as_const(at_.x)))).x;
    at_.y = solve(-reduced_costs(), Vector<double>::Zero(rows())).y;
    const Vector<double> costs = reduced_costs();
    const auto unit_of = [](const Vector<double>& values) {
      const double mean = values.norm() / sqrt(static_cast<double>(values.size()));
      return std::isnormal(mean) ? mean : 1;
    };
    primal_unit_ = unit_of(at_.x);
    dual_unit_ = unit_of(costs.cwiseAbs() + 1e-3 * form_.cost.cwiseAbs());
    for (Index k = 0; const auto& [j, side, value] : bounds_) {
      at_.s[k] = side * (at_.x[j] - value);
      at_.z[k++] = isfinite(form_.box.upper[j] - form_.box.lower[j]) ? std::max(side * costs[j], 0.0) : side * costs[j];
    }
    const double inward = std::max(-1.5 * at_.s.minCoeff(), 0.0) + primal_unit_;
    at_.s.array() += inward;
    at_.z.array() += std::max(-1.5 * at_.z.minCoeff(), 0.0) + dual_unit_;
    // A remote bound must not set the size of μ.
    at_.z.array() *= (100 * inward / at_.s.array()).min(1);
    return all_finite(at_.s) && all_finite(at_.z);
  }

  /// Newton's move, which changes each product s z by `change`.
  [[nodiscard]] Point direction(const Point& lack, const Vector<double>& change) {
    Vector<double> for_columns = lack.x;
    for (Index k = 0; const Bound& bound : bounds_) {
      for_columns[bound.column] += bound.side * (change[k] - at_.z[k] * lack.s[k]) / at_.s[k];
      ++k;
    }
    Point move = solve(for_columns, lack.y);
    for (Index k = 0; const Bound& bound : bounds_) {
      move.s[k] = bound.side * move.x[bound.column] + lack.s[k];
      ++k;
    }
    move.z = (change - at_.z.cwiseProduct(move.s)).cwiseQuotient(at_.s);
    return move;
  }

  /// So much of the way to the boundary. With curvature, the two halves must move alike.
  [[nodiscard]] Lengths lengths(const Point& move, double share) const {
    const auto along = [&](const Vector<double>& from, const Vector<double>& by) {
      return share / std::max(share, -by.cwiseQuotient(from).minCoeff());
    };
    const Lengths own{along(at_.s, move.s), along(at_.z, move.z)};
    const double common = std::min(own.primal, own.dual);
    return form_.quadratic.nonZeros() == 0 ? own : Lengths{common, common};
  }

  [[nodiscard]] Vector<double> products_after(const Point& move, Lengths length) const {
    return (at_.s + length.primal * move.s).cwiseProduct(at_.z + length.dual * move.z);
  }

  [[nodiscard]] Vector<double> curvature(double mu) const {
    Vector<double> sum = Vector<double>::Zero(columns());
    for (Index k = 0; const Bound& bound : bounds_) {
      sum[bound.column] += at_.z[k] / at_.s[k];
      ++k;
    }
    // A free column is held back as by a bound at a hundred times its size, and any column by a proximal term.
    constexpr double proximal_share = 1e-12;
    const double least = proximal_share * dual_unit_ / primal_unit_;
    for (Index j = 0; j < columns(); ++j) {
      if (sum[j] == 0) sum[j] = mu / square(100 * (abs(at_.x[j]) + primal_unit_));
      sum[j] = movable_[j] * (sum[j] + least);
    }
    return sum;
  }

  bool advance() {
    const double mu = mean_product(at_);
    if (!factor_.factorize(shift_for(curvature(mu)), most_factor_work)) return false;
    const Point lack = residuals();
    Vector<double> change = -at_.s.cwiseProduct(at_.z);
    Point move = direction(lack, change);
    const double left = products_after(move, lengths(move, 1)).mean() / mu;
    const double aim = mu * std::min(1.0, left * left * left);
    change.array() += aim - move.s.array() * move.z.array();
    move = direction(lack, change);

    // Gondzio: pull the products that a longer step would leave far from the aim back toward it.
    Lengths length = lengths(move, 1);
    for (int k = 0; k < correctors() && std::min(length.primal, length.dual) < 0.9; ++k) {
      const auto longer = [](double own) { return std::min(1.0, 1.5 * own + 0.2); };
      const Vector<double> products = products_after(move, {longer(length.primal), longer(length.dual)});
      change += (products.cwiseMax(aim / 10).cwiseMin(10 * aim) - products).cwiseMax(-10 * aim);
      Point corrected = direction(lack, change);
      const Lengths reached = lengths(corrected, 1);
      if (!(reached.primal + reached.dual > 1.01 * (length.primal + length.dual))) break;
      move = std::move(corrected);
      length = reached;
    }
    if (!all_finite(move.x) || !all_finite(move.y) || !all_finite(move.z)) return false;

    length = lengths(move, std::clamp(1 - left, 0.9, 0.9995));
    at_.x += length.primal * move.x;
    at_.s += length.primal * move.s;
    at_.y += length.dual * move.y;
    at_.z += length.dual * move.z;
    return true;
  }

  /// A point of the program's domain. In a rounded one, a column whose multiplier outweighs its slack is at that bound,
  /// and a row that is at neither side has no multiplier.
  [[nodiscard]] Vector<double> candidate(bool rounded) const {
    Vector<double> x = at_.x.cwiseMax(form_.box.lower).cwiseMin(form_.box.upper);
    const double balance = weight();
    for (Index k = 0; const Bound& bound : bounds_) {
      if (rounded && at_.z[k] > balance * at_.s[k]) x[bound.column] = bound.value;
      ++k;
    }
    const Index own = scaled_.columns();
    Vector<double> point(own + rows());
    point << x.head(own), at_.y;
    for (Index j = own; j < columns(); ++j) {
      double& multiplier = point[own + form_.slack_rows[j - own]];
      const double side = multiplier > 0 ? form_.box.lower[j] : form_.box.upper[j];
      if (rounded ? x[j] != side : isinf(side)) multiplier = 0;
    }
    return scaled_.unscale(point);
  }

  ScaledProgram<double> scaled_;
  EqualityForm<double> form_;
  std::vector<int> leading_;
  SparseFactor factor_;
  Vector<double> diagonal_;  // of Q
  Vector<double> movable_;   // 1 for a column that is not fixed, and else 0
  std::vector<Bound> bounds_;
  bool affordable_ = false;
  int directions_ = 0;  // in the step at hand

  Point at_;
  double primal_unit_ = 1;
  double dual_unit_ = 1;
  Steps steps_ = 0;
  Steps last_gain_ = 0;
  double least_error_ = infinity<double>();
  double infeasibility_ = infinity<double>();
  double pivot_rounding_ = 3e-16;
};

}  // namespace

std::unique_ptr<CentralPath> program_path(const Program<double>& program) {
  return std::make_unique<ProgramPath>(program);
}

}  // namespace halpern::detail
