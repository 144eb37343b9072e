#include <catch2/catch.hpp>

#include "halpern/io/problem_file.hpp"
#include "halpern/refine/sparse_factor.hpp"
#include "halpern/restarted/restarted.hpp"
#include "tests/restarted/planted_program.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/support.hpp"

namespace halpern {
namespace {

/// One run goes straight through. The other is saved, and restored into a new run, after every few steps.
template <Scalar T>
void check_restored_runs(const Problem<T>& problem, const char* tolerance, Status expected, Steps stride = 23) {
  const detail::RestartedSettings<T> settings{from_string<T>(tolerance), problem.lipschitz()};
  const auto straight = detail::make_restarted_run(problem, settings);
  straight->advance(100'000);
  REQUIRE(straight->conclusion() == expected);

  auto resumed = detail::make_restarted_run(problem, settings);
  while (!resumed->conclusion() && resumed->steps() < straight->steps()) {
    resumed->advance(stride);
    const MethodState<T> state = resumed->state();
    REQUIRE(std::ranges::all_of(state.vectors, [](const Vector<T>& vector) { return all_finite(vector); }));
    resumed = detail::make_restarted_run(problem, settings);
    resumed->restore(state);
  }
  CHECK(resumed->conclusion() == expected);
  CHECK(resumed->steps() == straight->steps());
  CHECK(testing::largest_difference(resumed->point(), straight->point()) == 0);
}

template <Scalar T>
std::unique_ptr<Problem<T>> example(const std::string& name, const ReadOptions& options = {}) {
  return read_problem<T>(testing::project_file("examples/" + name), options).problem;
}

TEST_CASE("a restored run goes on with the same bits") {
  check_restored_runs(MatrixGame<double>(random_payoff<double>(40, 35)), "1e-12", Status::converged);
  check_restored_runs(*example<double>("portfolio.qps"), "1e-12", Status::converged, 1);
  check_restored_runs(Program<double>(testing::planted_program(40, 90).data), "1e-12", Status::converged, 3);
  check_restored_runs(*example<double>("regression.csv", {.as = TableKind::robust_ls}), "1e-12", Status::converged);
  check_restored_runs(
      AffineProblem<double>(testing::banded_monotone(30), testing::random_vector(30, 1), prox::box<double>(30, -2, 2)),
      "1e-12", Status::converged);

  const Precision bits(200);
  check_restored_runs(*example<BigFloat>("workshop.mps"), "1e-50", Status::converged, 7);
  check_restored_runs(*example<BigFloat>("rotation.toml"), "1e-50", Status::converged, 7);
  testing::ScratchFolder folder;
  const auto path = folder.write("open.mps", "ROWS\n N c\n E r\nCOLUMNS\n x c -1 r 1\n y r -3\nRHS\n b r 1\nENDATA\n");
  check_restored_runs(*read_problem<BigFloat>(path).problem, "1e-50", Status::unbounded, 7);
}

TEST_CASE("a run that has raised its precision is restored too") {
  check_restored_runs(*example<double>("regression.csv", {.as = TableKind::robust_ls}), "1e-25", Status::converged, 97);
  check_restored_runs(*example<double>("workshop.mps"), "1e-25", Status::converged);
}

TEST_CASE("the user's own operator is held to its own scale") {
  for (const double unit : {1e-9, 1.0, 1e12}) {
    const auto G = [&](const Vector<double>& z, Vector<double>& value) {
      value[0] = unit * (z[1] + tanh(z[0] - 1.0 / 3));
      value[1] = unit * (1.0 / 3 - z[0]);
    };
    const Result<double> result = solve(CustomProblem<double>(G, 2 * unit, prox::free<double>(2)));
    REQUIRE(result.status == Status::converged);
    CHECK(abs(3 * result.point[0] - 1) < 1e-5);
  }
}

TEST_CASE("data in memory get more bits too") {
  Matrix<double> matrix(2, 2);
  matrix << 1, -1, -1, 1 + 0x1p-50;
  const Result<double> result =
      solve(AffineProblem<double>(matrix, -Vector<double>::Unit(2, 0), prox::nonnegative<double>(2)));
  REQUIRE(result.status == Status::converged);
  CHECK(result.point[0] == 0x1p50 + 1);
  CHECK(result.point[1] == 0x1p50);
  CHECK(result.raised.has_value());
  CHECK(result.notes.size() == 1);
}

TEST_CASE("a result is a start for any method, with constants that hold from there") {
  const auto check = [](const Problem<double>& problem) {
    const Result<double> solved = solve(problem, {.limits = {.tolerance = parse_rational("1e-10")}});
    CHECK(solve(problem, {.start = solved}).steps == 0);

    const SolveOptions options{.method = Method::storm, .limits = {.steps = 0}, .start = solved};
    const auto oracle = make_oracle(problem, {.method = Method::storm});
    double variance = 0;
    Vector<double> estimate(problem.size());
    for (const Outcome<double>& outcome : oracle->outcomes(solved.point)) {
      oracle->evaluate(solved.point, outcome.sample, estimate);
      variance += outcome.probability * (estimate - problem(solved.point)).squaredNorm();
    }
    for (const Result<double>& warm : {solve(problem, options), solve(*oracle, options)}) {
      CHECK(testing::largest_difference(warm.point, solved.point) < 1e-14);
      CHECK(square(warm.constants.sigma) >= variance);
    }
  };
  for (const char* name : {"blotto.csv", "portfolio.qps", "workshop.mps", "cournot.toml"})
    check(*example<double>(name));
  check(*example<double>("regression.csv", {.as = TableKind::robust_ls}));
  const auto G = [](const Vector<double>& z, Vector<double>& value) { value[0] = z[0] - 2; };
  check(CustomProblem<double>(G, 1, prox::free<double>(1)));
  CHECK_THROWS_AS(solve(*example<double>("blotto.csv"), {.start = Vector<double>(Vector<double>::Ones(3))}),
                  InputError);
}

TEST_CASE("the state of another problem is refused") {
  const MatrixGame<double> small(random_payoff<double>(3, 3));
  const MatrixGame<double> large(random_payoff<double>(4, 3));
  const auto run = detail::make_restarted_run<double>(small, {1e-6, 1});
  CHECK_THROWS_AS(run->restore(detail::make_restarted_run<double>(large, {1e-6, 1})->state()), InputError);
  CHECK_THROWS_AS(run->restore({}), InputError);
}

TEST_CASE("plain iteration takes the user's own operator to any precision") {
  const Precision bits(200);
  // A rotation plus a monotone bend, with its zero at (1/3, 0).
  const auto G = [](const Vector<BigFloat>& z, Vector<BigFloat>& value) {
    const BigFloat x = z[0] - BigFloat(1) / 3;
    value[0] = z[1] + tanh(x);
    value[1] = -x;
  };
  const CustomProblem<BigFloat> problem(G, 2, prox::free<BigFloat>(2));
  const Result<BigFloat> result = solve(problem, {.limits = {.steps = 20'000, .tolerance = parse_rational("1e-50")}});
  REQUIRE(result.status == Status::converged);
  CHECK(to_double(abs(3 * result.point[0] - 1)) < 1e-48);
}

TEST_CASE("an operator that is not monotone diverges") {
  const auto repel = [](const Vector<double>& z, Vector<double>& value) { value[0] = 1 - z[0]; };
  CHECK(solve(CustomProblem<double>(repel, 1, prox::free<double>(1))).status == Status::diverged);
}

TEST_CASE("the factorisation solves a principal subsystem, and refuses what costs too much") {
  constexpr Index size = 60;
  const SparseMatrix<double> matrix = testing::banded_monotone(size);
  Vector<double> shift = Vector<double>::Constant(size, 1e-3);
  for (Index k = 0; k < size; k += 7) shift[k] = 0;
  detail::SparseFactor factor(matrix, detail::SparseFactor::Symmetry::general);
  CHECK_FALSE(factor.factorize(shift, 10));
  REQUIRE(factor.factorize(shift, 1e6));
  const Vector<double> right = testing::random_vector(size, 2);
  const Vector<double> solution = factor.solve(right);
  const Vector<double> left = matrix * solution;
  for (Index k = 0; k < size; ++k) {
    CHECK(abs(shift[k] == 0 ? solution[k] : left[k] + shift[k] * solution[k] - right[k]) < 1e-11);
  }
}

}  // namespace
}  // namespace halpern
