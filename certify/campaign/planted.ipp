#pragma once

#include "certify/campaign/planted.hpp"

#include "certify/campaign/class_operator.hpp"
#include "certify/campaign/noise.hpp"
#include "claims/watch/trial.hpp"
#include "halpern/families/game/matrix_game.hpp"
#include "halpern/linear/norms.hpp"
#include "halpern/prox/prox.hpp"

namespace halpern::detail::claims {

template <Scalar T>
Vector<T> normal_vector(Random& random, Index size, double deviation) {
  Vector<T> values(size);
  for (T& value : view(values)) value = deviation * random.normal();
  return values;
}

/// A sum of skew terms u vᵀ − v uᵀ and semidefinite terms u uᵀ, so it is monotone at every precision.
template <Scalar T>
Matrix<T> monotone_matrix(const Instance& instance, Random& random) {
  const OperatorKind kind = instance.kind;
  const Index size = instance.dimension;
  Matrix<T> matrix = Matrix<T>::Zero(size, size);
  if (kind == OperatorKind::rotation) {
    for (Index i = 0; i < size; ++i) {
      matrix(i, i) = T(instance.scale) * instance.mix;
      if ((i ^ 1) < size) matrix(i, i ^ 1) = i % 2 == 0 ? instance.scale : -instance.scale;
    }
  }
  if (kind == OperatorKind::rotation || kind == OperatorKind::constant) return matrix;

  const bool only_skew = kind == OperatorKind::skew || kind == OperatorKind::nonlinear || kind == OperatorKind::kinked;
  const T skew(kind == OperatorKind::semidefinite ? 0 : kind == OperatorKind::kinked ? instance.mix : 1);
  const T symmetric(kind == OperatorKind::semidefinite ? 1 : only_skew ? 0 : instance.mix);
  std::vector<T> line_scale(size, T(1));
  if (kind == OperatorKind::badly_scaled) {
    for (T& value : line_scale) value = random_magnitude(random, -16, 1);
  }
  for (Index term = 0; term < (kind == OperatorKind::rank_deficient ? 1 : size); ++term) {
    const Vector<T> u = normal_vector<T>(random, size, 1 / sqrt(static_cast<double>(size)));
    const Vector<T> v = normal_vector<T>(random, size, 1 / sqrt(static_cast<double>(size)));
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j < size; ++j) {
        const bool same_player = (i < size / 2) == (j < size / 2);
        T entry(0);
        if (kind != OperatorKind::saddle || !same_player) entry += skew * (u[i] * v[j] - v[i] * u[j]);
        if (kind != OperatorKind::saddle || same_player) entry += symmetric * (u[i] * u[j]);
        matrix(i, j) += instance.scale * (line_scale[i] * line_scale[j]) * entry;
      }
    }
  }
  return matrix;
}

template <Scalar T>
Prox<T> regularizer_of(ProxKind kind, Index size, const Instance& instance, Random& random) {
  const T width(instance.width);
  switch (kind) {
    case ProxKind::free:
      return prox::free<T>(size);
    case ProxKind::box:
      return prox::box<T>(size, -width, width);
    case ProxKind::nonnegative:
      return prox::nonnegative<T>(size);
    case ProxKind::ball:
      return prox::ball<T>(size, width);
    case ProxKind::simplex:
      return prox::simplex<T>(size);
    case ProxKind::l1:
      return prox::l1<T>(size, width * instance.scale);
    case ProxKind::product:
      break;
  }
  std::vector<Prox<T>> blocks;
  for (Index left = size; left > 0; left -= blocks.back()->size()) {
    const auto block_kind = static_cast<ProxKind>(random.index(static_cast<Index>(ProxKind::product)));
    blocks.push_back(regularizer_of<T>(block_kind, 1 + random.index(std::min<Index>(left, 3)), instance, random));
  }
  return prox::product<T>(std::move(blocks));
}

template <Scalar T>
Vector<T> start_near(const Vector<T>& solution, const Regularizer<T>& regularizer, const Instance& instance,
                     Random& random) {
  const Vector<T> direction = normal_vector<T>(random, solution.size(), 1);
  Vector<T> start = plus_multiple(solution, instance.distance / length(direction), direction);
  if (!regularizer.contains(view(std::as_const(start)))) regularizer.prox(T(1 / instance.scale), view(start));
  return start;
}

/// z* = prox_{λr}(x) has the subgradient s* = (x − z*)/λ, and the offset makes G(z*) = −s*.
template <Scalar T>
Planted<T> plant_operator(const Instance& instance, const ProblemClass& problems, double gain, Random& random) {
  const Index size = instance.dimension;
  const bool saddle = instance.kind == OperatorKind::saddle;
  const auto block = [&](Index block_size) { return regularizer_of<T>(instance.prox, block_size, instance, random); };
  const Prox<T> regularizer = saddle ? prox::product<T>({block(size / 2), block(size - size / 2)}) : block(size);
  Matrix<T> matrix = monotone_matrix<T>(instance, random);
  const bool kinked = instance.kind == OperatorKind::kinked;
  const double bend = instance.kind == OperatorKind::nonlinear ? 0.25 + instance.mix
                      : saddle                                 ? instance.mix
                      : kinked                                 ? 1
                                                               : 0;
  T kappa = T(instance.scale) * bend;
  T L = instance.kind == OperatorKind::rotation ? instance.scale * hypot(T(1), T(instance.mix))
                                                : spectral_norm_bound(matrix) + kappa;
  if (L == 0) L = instance.scale;
  if (const std::optional<Rational> common = common_L(problems)) {
    ClassOperator<T> shaped = operator_in_class(matrix, bend / (bend + (kinked ? instance.mix : 1)), gain, problems);
    matrix = std::move(shaped.matrix);
    kappa = shaped.kappa;
    L = from_rational<T>(*common, Rounding::up);
  }

  const T step = 1 / T(instance.scale);
  const Vector<T> outside = normal_vector<T>(random, size, 1.5 * instance.width);
  Vector<T> solution = outside;
  regularizer->prox(step, view(solution));
  // Only a set's subgradients form a cone, and so can be scaled.
  const T pull = (regularizer->is_indicator() ? instance.push : 1) / step;
  Vector<T> offset(size);
  for (Index i = 0; i < size; ++i) {
    offset[i] = pull * (solution[i] - outside[i]);
    for (Index j = 0; j < size; ++j) offset[i] -= matrix(i, j) * solution[j];
  }

  Vector<T> start = start_near(solution, *regularizer, instance, random);
  typename BentProblem<T>::Shape shape{solution, kappa, L, saddle ? std::optional(size / 2) : std::nullopt};
  if (kinked) shape.kink = T(instance.width) / 2;
  shape.flat_within = instance.seed % 2 == 1;
  return {std::make_unique<BentProblem<T>>(std::move(matrix), std::move(offset), regularizer, std::move(start),
                                           std::move(shape)),
          std::move(solution)};
}

/// Every action earns 0 against the planted strategies, until those that they do not play are made worse.
template <Scalar T>
Planted<T> plant_game(const Instance& instance, Random& random) {
  const Index rows = instance.dimension / 2;
  const Index columns = instance.dimension - rows;
  const Prox<T> simplices = prox::product<T>({prox::simplex<T>(rows), prox::simplex<T>(columns)});
  Vector<T> solution = normal_vector<T>(random, instance.dimension, 0.5);
  simplices->prox(T(1), view(solution));

  Matrix<T> payoff = random_payoff<T>(rows, columns, instance.seed);
  for (Index i = 0; i < rows; ++i) {
    T earned(0);
    for (Index j = 0; j < columns; ++j) earned += payoff(i, j) * solution[rows + j];
    for (Index j = 0; j < columns; ++j) payoff(i, j) -= earned;
  }
  for (Index j = 0; j < columns; ++j) {
    T earned(solution[rows + j] == 0 ? instance.push : 0);
    for (Index i = 0; i < rows; ++i) earned += payoff(i, j) * solution[i];
    for (Index i = 0; i < rows; ++i) {
      payoff(i, j) = instance.scale * (payoff(i, j) - earned + (solution[i] == 0 ? instance.push : 0));
    }
  }
  Vector<T> start = start_near(solution, *simplices, instance, random);
  return {std::make_unique<MatrixGame<T>>(std::move(payoff), RowPlayer::minimizes, std::move(start)),
          std::move(solution)};
}

template <Scalar T>
void BentProblem<T>::add_bend(const Vector<T>& z, Vector<T>& value) const {
  if (shape_.kappa == 0) return;
  for (Index i = 0; i < z.size(); ++i) {
    const T x = z[i] - shape_.solution[i];
    if (!shape_.kink) {
      value[i] += shape_.kappa * x / sqrt(1 + x * x);
      continue;
    }
    const T clamped = std::clamp<T>(x, -*shape_.kink, *shape_.kink);
    value[i] += shape_.kappa * (shape_.flat_within ? x - clamped : clamped);
  }
}

template <Scalar T>
void BentProblem<T>::apply(const Vector<T>& z, Vector<T>& value) const {
  AffineProblem<T>::apply(z, value);
  add_bend(z, value);
}

template <Scalar T>
std::optional<T> BentProblem<T>::objective(const Vector<T>& z) const {
  if (!shape_.x_size) return std::nullopt;
  Vector<T> affine(z.size());
  AffineProblem<T>::apply(z, affine);
  T f(0);
  for (Index i = 0; i < z.size(); ++i) {
    const T x = z[i] - shape_.solution[i];
    const T term = z[i] * (affine[i] + this->offset()[i]) / 2 + shape_.kappa * x * x / (1 + sqrt(1 + x * x));
    f += i < *shape_.x_size ? term : -term;
  }
  return f;
}

template <Scalar T>
std::unique_ptr<Oracle<T>> BentProblem<T>::sampling_oracle(OracleKind kind) const {
  return bent_columns(*this, AffineProblem<T>::sampling_oracle(kind));
}

template <Scalar T>
Planted<T> plant(const Instance& instance, const ProblemClass& problems) {
  Instance in_units = instance;
  if (const std::optional<Rational> L = common_L(problems)) in_units.scale = from_rational<double>(*L);
  Random random({.seed = instance.seed}, data_stream);
  Planted<T> planted = instance.kind == OperatorKind::game
                           ? plant_game<T>(instance, random)
                           : plant_operator<T>(in_units, problems, std::min(instance.scale, 1.0), random);
  planted.oracle = noisy_oracle(*planted.problem, in_units, normal_vector<T>(random, instance.dimension, 1));
  return planted;
}

#define HALPERN_INSTANTIATE_PLANTED(T)   \
  HALPERN_INSTANCE class BentProblem<T>; \
  HALPERN_INSTANCE Planted<T> plant(const Instance&, const ProblemClass&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_PLANTED)

}  // namespace halpern::detail::claims
