#include "certify/rates/search/rate_program.hpp"

#include <numbers>
#include <numeric>

#include "halpern/parallel/interruption.hpp"

namespace halpern::detail::rates {
namespace {

using semidefinite::triangle;

/// Every matrix of a proof stays so far inside, to outlast rounding and the terms that are negligible.
constexpr double margin = 2e-8;
constexpr double negligible = 1e-11;
constexpr int bits_of_values = 44;

/// Takes the coefficients of x^k, in blocks of so many rows, to those of Bernstein's polynomials.
Matrix<double> bernstein_coefficients(Matrix<double> blocks, Index rows) {
  const Index degree = blocks.rows() / rows - 1;
  for (Index end = 1; end <= degree; ++end) {
    for (Index k = end; k > 0; --k) blocks.middleRows(k * rows, rows) += blocks.middleRows((k - 1) * rows, rows);
  }
  double binomial = 1;
  for (Index k = 1; k <= degree; ++k) {
    binomial *= static_cast<double>(degree - k + 1) / static_cast<double>(k);
    blocks.middleRows(k * rows, rows) /= binomial;
  }
  return blocks;
}

/// The sets of rows that no entry joins, without the rows of zeros.
std::vector<std::vector<int>> connected_rows(int size, const Vector<double>& largest) {
  std::vector<std::vector<int>> sets;
  std::vector<bool> taken(size);
  for (int first = 0; first < size; ++first) {
    if (taken[first] || largest[Quadratic::place(first, first)] == 0) continue;
    std::vector<int>& rows = sets.emplace_back(1, first);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      for (int other = first + 1; other < size; ++other) {
        if (taken[other] || largest[Quadratic::place(rows[k], other)] == 0) continue;
        taken[other] = true;
        rows.push_back(other);
      }
    }
    std::ranges::sort(rows);
  }
  return sets;
}

}  // namespace

RateProgram::RateProgram(const Ansatz& ansatz, const std::map<int, Row>& equations, Goal goal)
    : ansatz_(&ansatz),
      equations_(&equations),
      goal_(goal),
      taylor_(ansatz.model->method->clock),
      scales_(ansatz.scales),
      numbers_(scales_.size(), -1) {
  // A free unknown is no larger than lets those that follow from it keep their sizes.
  for (const auto& [unknown, value] : equations) {
    for (const auto& [free, factor] : value) {
      if (free > constant_unknown) scales_[free] = std::min(scales_[free], 4 * scales_[unknown] / abs(factor.get_d()));
    }
  }
  for (double& scale : scales_) scale = std::ldexp(1, std::ilogb(scale));
  if (goal != Goal::interior) numbers_[constant_unknown] = program_.unknowns++;

  if (goal == Goal::interior) choose_unknowns(ansatz.conditions);
  for (const Condition& condition : ansatz.conditions) {
    throw_if_interrupted();
    if (goal != Goal::interior) choose_unknowns({&condition, 1});
    add_multipliers(condition);
    const Clock& clock = ansatz.model->method->clock;
    const int longest = ansatz.model->outline.degree + 14 * clock.degree + 8;
    add_matrices(condition, expansion(condition, condition.t || goal != Goal::proof ? 1 : longest));
    if (goal != Goal::interior) end_group();
  }
  if (goal == Goal::interior) add_interior_blocks();
}

Row RateProgram::in_free_unknowns(int unknown) const {
  const auto found = equations_->find(unknown);
  return found == equations_->end() ? Row{{unknown, 1}} : found->second;
}

void RateProgram::choose_unknowns(std::span<const Condition> conditions) {
  places_ = {{weight_unknown, 0}};
  blocks_.clear();
  for (const Condition& condition : conditions) {
    for (const Column& column : condition.columns) {
      for (const auto& [free, factor] : in_free_unknowns(column.unknown)) places_.try_emplace(free, places_.size());
    }
  }
}

/// Adds an unknown's values to the columns of the free unknowns on which it depends.
void RateProgram::add_free(int unknown, const Vector<double>& values, Matrix<double>& sums) const {
  if ((values.array() == 0).all()) return;
  for (const auto& [free, factor] : in_free_unknowns(unknown))
    sums.col(places_.at(free)) += factor.get_d() * scales_[free] * values;
}

/// The entries at a t of the head, or in the tail the coefficients of so many powers of x = s/reach, one after another.
/// A proof divides by whole powers of s, and the limit by half of each order.
Matrix<double> RateProgram::expansion(const Condition& condition, int count) {
  const Index entries = triangle(condition.size());
  Matrix<double> sums = Matrix<double>::Zero(count * entries, std::ssize(places_));
  const Instant now(ansatz_->model->method->clock, static_cast<double>(condition.t.value_or(0)));
  std::vector<std::optional<int>> first(entries);
  Vector<double> weights = Vector<double>::Ones(count * entries);
  for (int i = 0; i < std::ssize(condition.orders); ++i) {
    for (int j = 0; j <= i && condition.orders[i]; ++j) {
      if (!condition.orders[j]) continue;
      const int entry = Quadratic::place(i, j), both = *condition.orders[i] + *condition.orders[j];
      first[entry] = goal_ == Goal::proof ? (*condition.orders[i] >> 1) + (*condition.orders[j] >> 1) : both >> 1;
      for (int k = 0, power = *first[entry]; k < count; ++k, ++power)
        weights[k * entries + entry] = 2 * power < both ? 0 : pow(ansatz_->reach.get_d(), power);
    }
  }
  Vector<double> values(count * entries);
  for (const Column& column : condition.columns) {
    values.setZero();
    const double factor = column.factor.get_d();
    for (Index entry = 0; entry < entries; ++entry) {
      const Laurent& value = column.form->lower()[entry];
      if (value.empty()) continue;
      if (condition.t) values[entry] = factor * pow(now.s(), column.shift) * now(value);
      if (first[entry])
        taylor_.add_rounded(value, factor, *first[entry] - column.shift, count, &values[entry], entries);
    }
    add_free(column.unknown, values.cwiseProduct(weights), sums);
  }
  return sums;
}

/// Each row is scaled so that its diagonal's largest coefficient is 1.
void RateProgram::add_matrices(const Condition& condition, const Matrix<double>& coefficients) {
  const int size = condition.size();
  const Index entries = triangle(size);
  const Vector<double> largest = coefficients.cwiseAbs().rowwise().maxCoeff();
  std::vector<double> factors(size);
  for (int i = 0; i < size; ++i) {
    const bool starts_later = goal_ == Goal::proof && !condition.t && condition.orders[i].value_or(0) % 2 != 0;
    const double diagonal = largest[(starts_later ? entries : 0) + Quadratic::place(i, i)];
    factors[i] = diagonal > 0 ? 1 / sqrt(diagonal) : 0;
  }
  Index count = 1;
  for (Index k = entries; k < largest.size(); k += entries) {
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j <= i; ++j) {
        if (largest[k + Quadratic::place(i, j)] * factors[i] * factors[j] > negligible) count = k / entries + 1;
      }
    }
  }
  bernstein_degree_ = std::max(bernstein_degree_, static_cast<int>(count) - 1);

  const Matrix<double> matrices = bernstein_coefficients(coefficients.topRows(count * entries), entries);
  for (Index k = 0; k < count; ++k) {
    const auto matrix = matrices.middleRows(k * entries, entries);
    for (std::vector<int>& rows : connected_rows(size, matrix.cwiseAbs().rowwise().maxCoeff())) {
      Block block{&condition, {}, {}, Matrix<double>(triangle(std::ssize(rows)), matrix.cols())};
      Index entry = 0;
      for (const int i : rows) {
        block.factors.push_back(factors[i]);
        for (const int j : std::span(rows).first(block.factors.size())) {
          const double factor = factors[i] * factors[j] * (i == j ? 1 : std::numbers::sqrt2);
          block.entries.row(entry++) = factor * matrix.row(Quadratic::place(i, j));
        }
      }
      block.rows = std::move(rows);
      blocks_.push_back(std::move(block));
    }
  }
}

void RateProgram::add_multipliers(const Condition& condition) {
  for (const Multiplier& multiplier : condition.multipliers) {
    if (!multiplier.has_sign || multiplier.leading == multiplier.count) continue;
    const int count = goal_ == Goal::proof ? multiplier.count - multiplier.leading : 1;
    Matrix<double> coefficients = Matrix<double>::Zero(count, std::ssize(places_));
    for (int k = 0; k < count; ++k) {
      const Vector<double> unit = Vector<double>::Unit(count, k) * pow(ansatz_->reach.get_d(), k);
      add_free(multiplier.first + multiplier.leading + k, unit, coefficients);
    }
    coefficients /= coefficients.row(0).cwiseAbs().maxCoeff();
    const Matrix<double> values = bernstein_coefficients(std::move(coefficients), 1);
    for (int k = 0; k < count; ++k) blocks_.push_back({&condition, {0}, {1}, values.row(k), &multiplier});
    bernstein_degree_ = std::max(bernstein_degree_, count - 1);
  }
}

/// The weight of the error is an unknown too. The objective is added to every diagonal, and the traces add up to at
/// most 1.
void RateProgram::add_interior_blocks() {
  blocks_.insert(blocks_.begin(), {nullptr, {0}, {1}, Matrix<double>::Identity(1, std::ssize(places_))});
  Matrix<double> room = Matrix<double>::Zero(1, std::ssize(places_));
  for (const Block& block : blocks_) {
    for (Index i = 1; i <= std::ssize(block.rows); ++i) room -= block.entries.row(triangle(i) - 1);
  }
  blocks_.insert(blocks_.begin() + 1, {nullptr, {0}, {1}, room});
  program_.unknowns = 1;
  end_group();
  semidefinite::AffineGroup& group = program_.groups.front();
  group.unknowns.push_back(0);
  group.coefficients.conservativeResize(std::ssize(group.unknowns), Eigen::NoChange);
  group.coefficients.bottomRows(1) = group.constant.transpose();
  group.coefficients(group.coefficients.rows() - 1, 1) = 0;
  group.constant = Vector<double>::Unit(group.constant.size(), 1);
}

void RateProgram::end_group() {
  std::stable_partition(blocks_.begin(), blocks_.end(), [](const Block& block) { return block.rows.size() == 1; });
  semidefinite::AffineGroup& group = program_.groups.emplace_back();
  Index entries = 0;
  for (Block& block : blocks_) {
    group.sizes.push_back(static_cast<int>(block.rows.size()));
    block.first = std::exchange(entries, entries + block.entries.rows());
  }
  Matrix<double> all(entries, std::ssize(places_));
  group.constant.setZero(entries);
  for (const Block& block : blocks_) {
    all.middleRows(block.first, block.entries.rows()) = block.entries;
    for (Index i = 1; i <= std::ssize(block.rows); ++i) group.constant[block.first + triangle(i) - 1] = 1;
  }
  if (goal_ != Goal::interior) group.constant = all.col(0) - (goal_ == Goal::proof ? margin : 0) * group.constant;

  std::vector<Index> used;
  for (const auto& [unknown, place] : places_) {
    if ((unknown == weight_unknown && goal_ != Goal::interior) || (all.col(place).array() == 0).all()) continue;
    if (numbers_[unknown] < 0) numbers_[unknown] = program_.unknowns++;
    group.unknowns.push_back(numbers_[unknown]);
    used.push_back(place);
  }
  group.coefficients.resize(std::ssize(used), entries);
  for (Index k = 0; k < std::ssize(used); ++k) group.coefficients.row(k) = all.col(used[k]);
}

double RateProgram::work() const {
  constexpr double for_each_coefficient = 300;
  constexpr double for_each_entry = 10'000;
  double sum = 0;
  for (const semidefinite::AffineGroup& group : program_.groups) {
    const auto unknowns = static_cast<double>(group.unknowns.size());
    sum += static_cast<double>(group.constant.size()) *
           (unknowns * (unknowns / 2 + for_each_coefficient) + for_each_entry);
  }
  return sum;
}

double RateProgram::constant_for(double objective) const {
  return sqrt(std::max(objective, 0.0) * scales_[constant_unknown]);
}

std::vector<Rational> RateProgram::exact_values(const Vector<double>& solution) const {
  std::vector<Rational> values(scales_.size());
  values[weight_unknown] = 1;
  for (std::size_t unknown = 0; unknown < values.size(); ++unknown) {
    if (numbers_[unknown] < 0) continue;
    const double whole = std::round(std::ldexp(solution[numbers_[unknown]], bits_of_values));
    values[unknown] = Rational(std::ldexp(whole, -bits_of_values)) * scales_[unknown];
  }
  for (const auto& [unknown, value] : *equations_) {
    for (const auto& [free, factor] : value) values[unknown] += factor * values[free];
  }
  return values;
}

}  // namespace halpern::detail::rates
