#include "certify/verify/exact_systems.hpp"

#include <algorithm>
#include <set>
#include "halpern/parallel/interruption.hpp"

namespace halpern::detail {
namespace {

/// Row operations, which stop being offered once they have taken some ten seconds' worth of limbs.
class RowArithmetic {
 public:
  [[nodiscard]] bool exhausted() const { return work_ > 2e8; }

  /// row −= factor · other.
  void subtract(ExactRow& row, const Rational& factor, const ExactRow& other) {
    for (const auto& [column, value] : other) {
      const auto entry = row.try_emplace(column).first;
      entry->second -= factor * value;
      charge(entry->second);
      if (entry->second == 0) row.erase(entry);
    }
  }

  void charge(const Rational& value) {
    const auto limbs = static_cast<double>(mpz_size(value.get_num_mpz_t()) + mpz_size(value.get_den_mpz_t()));
    work_ += 40 + limbs * (10 + limbs / 8);
  }

 private:
  double work_ = 0;
};

/// Gaussian elimination for a move of the point, one equation at a time.
class Elimination {
 public:
  explicit Elimination(std::vector<Index> uses) : uses_(std::move(uses)), pivot_of_(uses_.size(), -1) {}

  [[nodiscard]] bool exhausted() const { return arithmetic_.exhausted(); }

  /// Asks for row · move = right. False if the earlier equations already decide that row.
  bool add(ExactRow row, Rational right) {
    while (!exhausted()) {
      throw_if_interrupted();
      // An equation holds no pivot of an earlier one, so taking the earliest first comes to an end.
      Index earliest = std::ssize(equations_);
      for (const auto& entry : row) {
        if (pivot_of_[entry.first] >= 0) earliest = std::min(earliest, pivot_of_[entry.first]);
      }
      if (earliest == std::ssize(equations_)) break;
      const Equation& equation = equations_[earliest];
      const Rational factor = row[equation.pivot] / equation.row.at(equation.pivot);
      arithmetic_.subtract(row, factor, equation.row);
      right -= factor * equation.right;
    }
    if (row.empty() || exhausted()) return false;
    const Index pivot = choose_pivot(row);
    pivot_of_[pivot] = std::ssize(equations_);
    equations_.push_back({std::move(row), std::move(right), pivot});
    return true;
  }

  /// The solution in which only the pivots move.
  std::vector<Rational> move() {
    std::vector<Rational> move(uses_.size());
    for (auto equation = equations_.rbegin(); equation != equations_.rend() && !exhausted(); ++equation) {
      move[equation->pivot] = (equation->right - row_times(equation->row, move)) / equation->row.at(equation->pivot);
      for (const auto& entry : equation->row) arithmetic_.charge(move[entry.first]);
    }
    return move;
  }

 private:
  struct Equation {
    ExactRow row;
    Rational right;
    Index pivot;
  };

  /// A large entry keeps the move small, and a column with few entries keeps the rows short.
  [[nodiscard]] Index choose_pivot(const ExactRow& row) const {
    Rational least;
    for (const auto& entry : row) least = std::max(least, magnitude(entry.second));
    least /= 100;
    Index best = -1;
    for (const auto& [column, value] : row) {
      if (magnitude(value) >= least && (best < 0 || uses_[column] < uses_[best])) best = column;
    }
    return best;
  }

  std::vector<Index> uses_;
  std::vector<Index> pivot_of_;
  std::vector<Equation> equations_;
  RowArithmetic arithmetic_;
};

bool on_a_side(const Rational& value, const Sides& sides) { return value == sides.lower || value == sides.upper; }

}  // namespace

Rational row_times(const ExactRow& row, ExactPoint point) {
  Rational sum;
  for (const auto& [column, value] : row) {
    if (point[column] != 0) sum += value * point[column];
  }
  return sum;
}

std::optional<std::vector<Rational>> feasible_point_near(const LinearSystem& system, std::vector<Rational> point) {
  for (std::size_t j = 0; j < point.size(); ++j) point[j] = clipped(point[j], system.variables[j]);
  // A variable on a side stays there.
  std::vector<ExactRow> movable(system.rows.size());
  std::vector<Index> uses(point.size());
  std::vector<std::pair<std::size_t, std::size_t>> shortest_first;
  for (std::size_t i = 0; i < movable.size(); ++i) {
    for (const auto& [column, value] : system.rows[i]) {
      if (value == 0 || on_a_side(point[column], system.variables[column])) continue;
      movable[i].emplace(column, value);
      ++uses[column];
    }
    shortest_first.emplace_back(movable[i].size(), i);
  }
  std::ranges::sort(shortest_first);

  Elimination elimination(std::move(uses));
  for (std::vector<Rational> moved = point; !elimination.exhausted();) {
    bool feasible = true;
    bool learned = false;
    for (Index j = 0; j < std::ssize(point); ++j) {
      const Rational target = clipped(moved[j], system.variables[j]);
      if (target == moved[j]) continue;
      feasible = false;
      learned = elimination.add({{j, 1}}, target - point[j]) || learned;
    }
    for (const auto& [length, i] : shortest_first) {
      const Rational activity = row_times(system.rows[i], moved);
      const Rational target = clipped(activity, system.row_sides[i]);
      if (target == activity) continue;
      feasible = false;
      learned = elimination.add(movable[i], target - row_times(system.rows[i], point)) || learned;
    }
    if (feasible) return moved;
    if (!learned) break;
    moved = elimination.move();
    for (std::size_t j = 0; j < point.size(); ++j) moved[j] += point[j];
  }
  return std::nullopt;
}

/// Symmetric elimination, shortest row first: every pivot must be positive, or 0 in a row that is all 0.
bool proves_semidefinite(std::vector<ExactRow> matrix) {
  std::set<std::pair<std::size_t, Index>> remaining;
  bool dominant = true;
  for (Index i = 0; i < std::ssize(matrix); ++i) {
    Rational excess;
    for (const auto& [j, value] : matrix[i]) excess += i == j ? value : Rational(-magnitude(value));
    dominant = dominant && excess >= 0;
    remaining.emplace(matrix[i].size(), i);
  }
  if (dominant) return true;
  RowArithmetic arithmetic;
  while (!remaining.empty()) {
    throw_if_interrupted();
    const Index k = remaining.extract(remaining.begin()).value().second;
    const ExactRow row = std::move(matrix[k]);
    if (!row.empty() && (!row.contains(k) || row.at(k) <= 0)) return false;
    for (const auto& [i, value] : row) {
      if (i == k) continue;
      if (arithmetic.exhausted()) return false;
      remaining.erase({matrix[i].size(), i});
      arithmetic.subtract(matrix[i], value / row.at(k), row);
      remaining.emplace(matrix[i].size(), i);
    }
  }
  return true;
}

}  // namespace halpern::detail
