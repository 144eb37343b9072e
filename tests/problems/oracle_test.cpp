#include <catch2/catch.hpp>

#include <Eigen/SVD>
#include <map>

#include "tests/support/problems.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

Vector<double> estimate_at(const Oracle<double>& oracle, const Vector<double>& z, const Sample& sample) {
  Vector<double> estimate(z.size());
  oracle.evaluate(z, sample, estimate);
  return estimate;
}

double largest_singular_value(const Matrix<double>& matrix) {
  return Eigen::JacobiSVD<Matrix<double>, Eigen::NoQRPreconditioner>(matrix).singularValues()[0];
}

template <class Map>
Matrix<double> linear_part(Index size, Map map) {
  Matrix<double> matrix(size, size);
  for (Index j = 0; j < size; ++j) matrix.col(j) = map(Vector<double>::Unit(size, j)) - map(Vector<double>::Zero(size));
  return matrix;
}

void check_variance(const Oracle<double>& oracle, const Constants<double>& constants, const Vector<double>& z) {
  const Problem<double>& problem = oracle.problem();
  Vector<double> mean = Vector<double>::Zero(z.size());
  double total = 0;
  double variance = 0;
  for (const auto& [sample, probability] : oracle.outcomes(z)) {
    total += probability;
    mean += probability * estimate_at(oracle, z, sample);
    variance += probability * (estimate_at(oracle, z, sample) - problem(z)).squaredNorm();
  }
  CHECK(total == Approx(1).epsilon(1e-13));
  CHECK(norm(mean - problem(z)) <= 1e-13 * (1 + sqrt(variance) + norm(mean)));
  CHECK(variance <= square(constants.B * norm(z - problem.start())) + square(constants.sigma));
}

/// Exact sums over the samples, at random points and, for L and Λ, in the worst direction.
void check_constants(const Problem<double>& problem, OracleKind kind) {
  INFO(name_of(kind));
  const auto oracle = problem.oracle(kind);
  const Constants<double> constants = oracle->constants();
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    check_variance(*oracle, constants, random_point(problem, seed, seed == 0 ? 0 : pow(3.0, seed) / 100));
  }

  const double true_L = largest_singular_value(linear_part(problem.size(), [&](const auto& z) { return problem(z); }));
  CHECK(constants.L >= true_L);
  CHECK(constants.L <= true_L * (1 + 1e-8));
  REQUIRE(constants.Lambda.has_value() == (kind != OracleKind::played));
  if (!constants.Lambda) return;

  Matrix<double> mean_square = Matrix<double>::Zero(problem.size(), problem.size());
  for (const Outcome<double>& outcome : oracle->outcomes(problem.start())) {
    const Matrix<double> part =
        linear_part(problem.size(), [&](const auto& z) { return estimate_at(*oracle, z, outcome.sample); });
    mean_square += outcome.probability * part.transpose().lazyProduct(part);
  }
  const double true_Lambda = sqrt(largest_singular_value(mean_square));
  CHECK(*constants.Lambda >= true_Lambda);
  CHECK(*constants.Lambda <= 1.5 * true_Lambda);
}

}  // namespace

TEST_CASE("a game's oracles are unbiased and within their constants") {
  Matrix<double> payoff = random_payoff<double>(4, 7, 1);
  payoff.col(2).setZero();
  payoff.row(1) *= 30;
  for (const RowPlayer row_player : {RowPlayer::maximizes, RowPlayer::minimizes}) {
    for (const OracleKind kind : {OracleKind::exact, OracleKind::uniform, OracleKind::weighted, OracleKind::played}) {
      check_constants(MatrixGame<double>(payoff, row_player), kind);
    }
  }
  CHECK(*MatrixGame<double>(payoff).oracle(OracleKind::weighted)->constants().Lambda == Approx(payoff.norm()));
}

TEST_CASE("an affine problem's oracles are unbiased and within their constants") {
  const SparseMatrix<double> matrix = banded_monotone(9);
  for (const OracleKind kind : {OracleKind::uniform, OracleKind::weighted}) {
    check_constants(AffineProblem<double>(matrix, random_vector(9, 1)), kind);
    check_constants(AffineProblem<double>(Matrix<double>(matrix), random_vector(9, 1), nullptr, random_vector(9, 2)),
                    kind);
  }
}

TEST_CASE("robust least squares' oracle is unbiased and within its constants") {
  for (const double scale : {0.01, 1.0, 20.0}) {
    for (const double weight : {1.0, 1.5, 40.0}) {
      const RobustLeastSquares<double> problem(scale * random_payoff<double>(8, 3), random_vector(8, 1),
                                               {.weight = weight});
      check_constants(problem, OracleKind::uniform);
    }
  }
}

TEST_CASE("draws follow the stated probabilities, and are the same at every precision") {
  const Matrix<double> payoff{{1, 0, -3}, {0.5, 0, 2}};
  const MatrixGame<double> game(payoff);
  const MatrixGame<BigFloat> precise(payoff.cast<BigFloat>());
  const Vector<double> z{{0.25, 0.75, 0.5, 0, 0.5}};
  const Vector<BigFloat> precise_z = z.cast<BigFloat>();
  constexpr int draws = 20000;
  for (const OracleKind kind : {OracleKind::uniform, OracleKind::weighted, OracleKind::played}) {
    const auto oracle = game.oracle(kind);
    const auto precise_oracle = precise.oracle(kind);
    std::map<std::array<Index, 2>, int> counts;
    int differences = 0;
    for (Steps t = 0; t < draws; ++t) {
      const auto index = oracle->draw({.step = t}, z).index;
      ++counts[index];
      differences += index != precise_oracle->draw({.step = t}, precise_z).index ? 1 : 0;
    }
    CHECK(differences == 0);
    CHECK(counts.size() == oracle->outcomes(z).size());
    for (const auto& [sample, probability] : oracle->outcomes(z)) {
      CHECK(abs(counts[sample.index] - draws * probability) < 5 * sqrt(draws * probability));
    }
  }
}

TEST_CASE("added noise has the stated size, also when added twice") {
  const AffineProblem<double> problem(rotation(), Vector<double>::Zero(2));
  const auto oracle = with_noise(with_noise(problem.oracle(OracleKind::exact), 3.0), 4.0);
  CHECK(oracle->constants().sigma == Approx(5));
  CHECK(oracle->outcomes(problem.start()).empty());
  constexpr int draws = 40000;
  double mean_square = 0;
  for (Steps t = 0; t < draws; ++t) {
    mean_square +=
        estimate_at(*oracle, problem.start(), oracle->draw({.step = t}, problem.start())).squaredNorm() / draws;
  }
  CHECK(mean_square == Approx(25).epsilon(5 / sqrt(draws)));
}

TEST_CASE("constants scale with the problem, far beyond where squares overflow") {
  const Matrix<double> payoff = random_payoff<double>(5, 4);
  const Constants<double> unit = MatrixGame<double>(payoff).oracle(OracleKind::uniform)->constants();
  for (const double scale : {1e-200, 1e200}) {
    const Constants<double> scaled = MatrixGame<double>(scale * payoff).oracle(OracleKind::uniform)->constants();
    CHECK(scaled.L / scale == Approx(unit.L));
    CHECK(scaled.B / scale == Approx(unit.B));
    CHECK(scaled.sigma / scale == Approx(unit.sigma));
  }
}

TEST_CASE("L stays valid where the matrix is too large to factorise") {
  const AffineProblem<double> problem(banded_monotone(3000), Vector<double>::Zero(3000));
  const SparseMatrix<double>& matrix = std::get<SparseMatrix<double>>(problem.matrix());
  Vector<double> direction = random_vector(3000, 1);
  for (int k = 0; k < 50; ++k) direction = (matrix.transpose() * (matrix * direction)).normalized();
  CHECK(problem.lipschitz() >= norm(problem(direction)));
  CHECK(problem.lipschitz() <= 2 * norm(problem(direction)));
}
