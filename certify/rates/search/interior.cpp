#include "certify/rates/search/interior.hpp"

#include <set>

#include "certify/rates/search/rate_program.hpp"

namespace halpern::detail::rates {
namespace {

/// Of a dual whose traces add up to 1.
constexpr double significant = 1e-4;
/// In a null vector whose largest entry is about 1.
constexpr double slight = 1e-3;

/// A matrix that is forced to be singular is so along the range of its dual. This gives a basis of that by rows, in
/// which each has a 1 where the others have 0, and those places.
std::vector<std::pair<Index, Vector<double>>> null_vectors(const Matrix<double>& dual) {
  const semidefinite::Spectrum spectrum(dual);
  Matrix<double> vectors = spectrum.vectors.rightCols((spectrum.values.array() > significant).count());
  // Of equals the later is taken, which is more likely to be one of the step's unknowns.
  const Vector<double> preference = Vector<double>::LinSpaced(dual.rows(), 1, 1.1);
  std::vector<std::pair<Index, Vector<double>>> basis(vectors.cols());
  for (Index k = 0; k < vectors.cols(); ++k) {
    Index row = 0, column = 0;
    (preference.asDiagonal() * vectors.rightCols(vectors.cols() - k)).cwiseAbs().maxCoeff(&row, &column);
    vectors.col(k).swap(vectors.col(k + column));
    vectors.col(k) /= vectors(row, k);
    for (Index other = 0; other < vectors.cols(); ++other) {
      if (other != k) vectors.col(other) -= vectors(row, other) * vectors.col(k);
    }
    basis[k].first = row;
  }
  for (Index k = 0; k < vectors.cols(); ++k) basis[k].second = vectors.col(k);
  return basis;
}

/// The shears that make a null vector a basis vector; none if its numbers are not recognised.
std::vector<Shear> shears_along(const Vector<double>& vector, Index pivot, const RateProgram::Block& block,
                                const Ansatz& ansatz) {
  std::vector<Shear> shears;
  const int along = block.rows[pivot];
  for (Index k = 0; k < vector.size(); ++k) {
    if (k == pivot || abs(vector[k]) <= slight) continue;
    const int power = (*block.condition->orders[along] - *block.condition->orders[block.rows[k]]) / 2;
    const double value = vector[k] * block.factors[k] / block.factors[pivot] / pow(ansatz.reach.get_d(), power);
    const std::optional<Rational> factor = recognised(value, *ansatz.model->method);
    if (!factor) return {};
    shears.push_back({block.rows[k], along, power_of_s(power, *factor)});
  }
  return shears;
}

/// Sets to 0 the leading coefficients that the dual shows to be so. False if there are none.
bool raise_multipliers(Ansatz& ansatz, const RateProgram& program, const Vector<double>& dual) {
  std::set<const Multiplier*> zeros;
  for (const RateProgram::Block& block : program.blocks()) {
    if (block.multiplier && dual[block.first] > significant) zeros.insert(block.multiplier);
  }
  for (Condition& condition : ansatz.conditions) {
    for (Multiplier& multiplier : condition.multipliers)
      multiplier.leading += static_cast<int>(zeros.count(&multiplier));
  }
  return !zeros.empty();
}

/// Makes each null vector a basis vector, and raises the order of one that already is. False if nothing changes.
bool align(Model& model, Ansatz& ansatz, const RateProgram& program, const Vector<double>& dual) {
  std::vector<std::pair<bool, Shear>> shears;
  std::vector<std::pair<const Condition*, int>> rows;
  for (const RateProgram::Block& block : program.blocks()) {
    if (!block.condition || block.multiplier) continue;
    for (const auto& [pivot, vector] :
         null_vectors(semidefinite::unpacked(&dual[block.first], std::ssize(block.rows)))) {
      if ((vector.array().abs() > slight).count() == 1) rows.emplace_back(block.condition, block.rows[pivot]);
      for (const Shear& shear : shears_along(vector, pivot, block, ansatz))
        shears.emplace_back(block.condition->stage == &model.output, shear);
    }
  }
  for (const auto& [condition, row] : rows) ++*ansatz.conditions[condition - ansatz.conditions.data()].orders[row];
  if (!rows.empty()) return true;
  for (const auto& [to_output, shear] : shears) model.add_shear(to_output, shear);
  for (Condition& condition : ansatz.conditions) condition.orders.clear();
  return !shears.empty();
}

}  // namespace

std::optional<Ansatz> find_interior(Model& model, const Rational& kappa, Steps first_of_tail) {
  constexpr int most_rounds = 24;
  Ansatz ansatz(model, {kappa}, first_of_tail);
  for (int round = 0; round < most_rounds; ++round) {
    const auto equations = reduce_faces(ansatz);
    if (!equations) return std::nullopt;
    const RateProgram program(ansatz, *equations, RateProgram::Goal::interior);
    const semidefinite::AffineSolution solution = solve(program.program(), {1e-3}, 3e-8);
    if (solution.value < -3e-9) return ansatz;
    const Vector<double>& dual = solution.duals.front();
    if (dual[0] > significant) return std::nullopt;
    if (!raise_multipliers(ansatz, program, dual) && !align(model, ansatz, program, dual)) return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace halpern::detail::rates
