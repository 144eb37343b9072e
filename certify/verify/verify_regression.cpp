#include "certify/interval.hpp"
#include "certify/verify/exact_sets.hpp"
#include "certify/verify/verify.hpp"

namespace halpern::detail {
namespace {

/// The scaled table: its entry is row_factor · column_factor · (the file's − the column's centre).
class ScaledTable {
 public:
  explicit ScaledTable(const RegressionData<Rational>& problem)
      : data_(problem),
        entries_(problem.table.rows * problem.table.columns, &zero_),
        centres_(problem.table.columns),
        row_factors_(problem.table.rows, Interval(1)),
        column_factors_(problem.table.columns, Interval(1)) {
    const MatrixData<Rational>& table = problem.table;
    table.for_each([&](Index i, Index j, const Rational& entry) { entries_[i * table.columns + j] = &entry; });
    if (problem.settings.scaling == Scaling::standardize) standardize();
    if (problem.settings.scaling == Scaling::unit_rows) normalize_rows();
  }

  [[nodiscard]] Interval feature(Index i, Index j) const { return at(i, j < data_.target ? j : j + 1); }
  [[nodiscard]] Interval target(Index i) const { return at(i, data_.target); }

 private:
  static Interval inverse_root(const Rational& value) { return value == 0 ? Interval(1) : root(Interval(1 / value)); }

  [[nodiscard]] Interval at(Index i, Index j) const {
    return row_factors_[i] * column_factors_[j] * Interval(*entries_[i * data_.table.columns + j] - centres_[j]);
  }

  void standardize() {
    std::vector<Rational> squares(centres_.size());
    data_.table.for_each([&](Index, Index j, const Rational& entry) {
      centres_[j] += entry;
      squares[j] += entry * entry;
    });
    for (std::size_t j = 0; j < centres_.size(); ++j) {
      centres_[j] /= data_.table.rows;
      column_factors_[j] = inverse_root(squares[j] / data_.table.rows - centres_[j] * centres_[j]);
    }
  }

  void normalize_rows() {
    std::vector<Rational> squares(row_factors_.size());
    data_.table.for_each([&](Index i, Index j, const Rational& entry) {
      if (j != data_.target) squares[i] += entry * entry;
    });
    for (std::size_t i = 0; i < squares.size(); ++i) row_factors_[i] = inverse_root(squares[i]);
  }

  const RegressionData<Rational>& data_;
  Rational zero_ = 0;
  std::vector<const Rational*> entries_;
  std::vector<Rational> centres_;
  std::vector<Interval> row_factors_;
  std::vector<Interval> column_factors_;
};

/// One player's share of the residual and of the gap, on a box of some radius.
struct PlayerSums {
  void add(const Interval& from_centre, const Interval& g, const Interval& step) {
    squared_step += squared(from_centre - (from_centre - step * g).within(radius));
    if (radius) gap += g * from_centre + absolute(g) * Interval(*radius);
  }

  std::optional<Rational> radius;
  Interval squared_step{};
  Interval gap{};
};

/// y's box has irrational sides, so the repaired y is known only by an enclosure. Returns it less the centre.
Interval repaired_offset(const Interval& offset, const std::optional<Rational>& radius, const Rational& y,
                         Index coordinate, Repair& repair) {
  if (radius) {
    const Interval excess = absolute(offset) - Interval(*radius);
    if (excess.lower() > 0) record_move(repair, coordinate, excess.upper(), std::max<Rational>(magnitude(y), 1));
  }
  return offset.within(radius);
}

}  // namespace

Verification verify(const RegressionData<Rational>& problem, StatedPoint point, const Rational& L) {
  const Precision bits(std::min(4L * point.digits + 128, largest_precision));
  const Index features = problem.table.columns - 1;
  const RegressionSettings& settings = problem.settings;
  const ScaledTable table(problem);
  const Interval share(Rational(1, problem.table.rows));
  const Interval step(1 / L);
  const Interval weight(settings.weight);

  Verification result;
  std::vector<Interval> x;
  const Sides x_sides = settings.x_radius ? Sides{-*settings.x_radius, settings.x_radius} : Sides{};
  for (Index j = 0; j < features; ++j) {
    repair_into(x_sides, j, point.z[j], result.repair);
    x.emplace_back(point.z[j]);
  }

  PlayerSums of_x{settings.x_radius};
  PlayerSums of_y{settings.y_radius};
  Interval twice_value;
  std::vector<Interval> gradient(features);
  std::vector<Interval> row(features);
  for (Index i = 0; i < problem.table.rows; ++i) {
    const Rational& y = point.z[features + i];
    const Interval target = table.target(i);
    const Interval offset = repaired_offset(Interval(y) - target, settings.y_radius, y, features + i, result.repair);
    Interval misfit = -(target + offset);
    for (Index j = 0; j < features; ++j) misfit += (row[j] = table.feature(i, j)) * x[j];
    for (Index j = 0; j < features; ++j) gradient[j] += misfit * row[j];
    of_y.add(offset, share * (misfit + weight * offset), step);
    twice_value += share * (squared(misfit) - weight * squared(offset));
  }
  for (Index j = 0; j < features; ++j) of_x.add(x[j], share * gradient[j], step);

  const Interval residual = Interval(L) * root(of_x.squared_step + of_y.squared_step);
  result.residual = {residual.lower(), residual.upper()};
  // The function lies above its tangent in x and below its tangent in y.
  if (of_x.radius) result.objective.lower = twice_value.lower() / 2 - of_x.gap.upper();
  if (of_y.radius) result.objective.upper = twice_value.upper() / 2 + of_y.gap.upper();
  if (of_x.radius && of_y.radius) {
    const Interval gap = of_x.gap + of_y.gap;
    result.gap = {std::max<Rational>(gap.lower(), 0), gap.upper()};
  }
  return result;
}

}  // namespace halpern::detail
