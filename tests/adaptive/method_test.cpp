#include <catch2/catch.hpp>

#include "halpern/methods/adaptive.hpp"
#include "halpern/methods/storm.hpp"
#include "halpern/problems/batch.hpp"
#include "tests/adaptive/sampled_problems.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

SolveOptions adaptive_for(Steps steps) { return {.method = Method::adaptive, .limits = {.steps = steps}}; }

/// The distance to the solution (1, −2) of a noisy damped rotation, whose G and two coordinates are in other units.
double error_in_units(double of_G, double of_x, double of_y) {
  const SampledProblem<double> problem(
      [=](const Vector<double>& z, Random& random, Vector<double>& estimate) {
        const double x = z[0] / of_x - 1;
        const double y = z[1] / of_y + 2;
        estimate[0] = of_G * (0.3 * x + y + random.normal());
        estimate[1] = of_G * (0.3 * y - x + random.normal()) * of_x / of_y;
      },
      prox::product<double>({prox::free<double>(1), prox::free<double>(1)}));
  const Vector<double> z = solve(problem, adaptive_for(30'000)).point;
  return std::hypot(z[0] / of_x - 1, z[1] / of_y + 2);
}

/// The mean gap of a few seeds.
double gap_on(const Matrix<double>& payoff, Kernel kernel) {
  constexpr int seeds = 4;
  const MatrixGame<double> game(payoff);
  const auto oracle = game.oracle(OracleKind::uniform);
  double mean = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const auto run = make_run(Method::adaptive, *oracle, adaptive_schedule<double>(), {.seed = seed}, kernel);
    run->advance(50'000);
    const Vector<double> z = run->point();
    const Vector<double> value = game(z);
    mean += *game.regularizer().gap(view(z), view(value)) / seeds;
  }
  return mean;
}

}  // namespace

TEST_CASE("with a given H, adaptive is storm from an anchor that moves when t doubles") {
  const MatrixGame<double> game(random_payoff<double>(4, 3));
  const auto oracle = game.oracle(OracleKind::uniform);
  const Schedule<double> schedule{2, 1.5, 7, 0.5};
  Adaptive<double> adaptive(*oracle, schedule);
  MethodState<double> state = Storm<double>(*oracle, schedule).state();
  for (const Steps end : {8, 16, 32, 64, 128}) {
    const MatrixGame<double> from_anchor(game.payoff(), game.row_player(), state.vectors[0]);
    const auto same_oracle = from_anchor.oracle(OracleKind::uniform);
    Storm<double> storm(*same_oracle, schedule);
    storm.restore(state);
    while (storm.steps() < end) {
      const Sample sample = oracle->draw({.step = storm.steps()}, storm.point());
      storm.step(sample);
      adaptive.step(sample);
    }
    state = storm.state();
    CHECK(largest_difference(adaptive.point(), storm.point()) < 1e-13);
  }
}

TEST_CASE("adaptive behaves alike in any units") {
  const double error = error_in_units(1, 1, 1);
  CHECK(error < 0.02);  // the mean of the noise alone is about 0.008
  for (const double unit : {1e-6, 1e6}) {
    CHECK(error_in_units(unit, 1, 1) == Approx(error).epsilon(1e-4));
    CHECK(error_in_units(1, unit, unit) == Approx(error).epsilon(0.1));
    CHECK(error_in_units(1, 1, std::sqrt(unit)) < 2 * error);
  }
}

TEST_CASE("on a game, adaptive is not slowed by a common payoff or by actions that lose heavily") {
  const Matrix<double> core = random_payoff<double>(6, 6);
  Matrix<double> with_losers = 30 * random_payoff<double>(16, 12);
  with_losers.topLeftCorner(6, 6) = core;
  with_losers.bottomLeftCorner(10, 6).array() -= 40;
  with_losers.topRightCorner(6, 6).array() += 40;
  for (const Kernel kernel : {Kernel::generic, Kernel::tuned}) {
    const double gap = gap_on(core, kernel);
    CHECK(gap_on(core.array() + 1000, kernel) < 2 * gap);
    CHECK(gap_on(with_losers, kernel) < 4 * gap);  // a sample shows one of the core's actions half as often
  }
}

TEST_CASE("adaptive lengthens its step on an ill-conditioned problem, and never lets it run away") {
  const auto slope = [](Index i) { return std::pow(0.3, static_cast<double>(i)); };
  const SampledProblem<double> problem(
      [&](const Vector<double>& z, Random&, Vector<double>& estimate) {
        for (Index i = 0; i < z.size(); ++i) estimate[i] = slope(i) * (z[i] - 1);
      },
      prox::free<double>(10));
  const auto oracle = problem.oracle(OracleKind::uniform);
  Adaptive<double> adaptive(*oracle);
  Vector<double> value(10);
  double worst = 0;
  while (adaptive.steps() < 30'000) {
    adaptive.step({});
    oracle->evaluate(adaptive.point(), {}, value);
    if (adaptive.steps() > 10'000) worst = std::max(worst, norm(value));
  }
  CHECK(worst < 3e-4);
}

TEST_CASE("adaptive stays at a solution, and leaves a point where only r pushes") {
  const auto third = each_coordinate([](double z) { return 3 * z - 1; }, 0);
  const Vector<double> start = Vector<double>::Constant(1, 1.0 / 3 + 1e-15);
  for (const Steps steps : {3, 4, 10, 1000}) {
    const SampledProblem<double> problem(third, prox::free<double>(1), start);
    CHECK(solve(problem, adaptive_for(steps)).point[0] == Approx(1.0 / 3).margin(1e-8));
  }
  const SampledProblem<double> penalty(each_coordinate([](double) { return 0.0; }, 0), prox::l1(1, 1.0), start);
  CHECK(solve(penalty, adaptive_for(1000)).point[0] == 0);
}

TEST_CASE("adaptive leaves storm far behind on robust least squares") {
  const RobustLeastSquares<double> problem(random_payoff<double>(1000, 10), random_vector(1000, 1));
  const Result<double> storm = solve(problem, {.method = Method::storm, .limits = {.steps = 300'000}});
  const Result<double> adaptive = solve(problem, adaptive_for(300'000));
  CHECK(*adaptive.gap < *storm.gap / 5);
  CHECK(*adaptive.objective == Approx(*solve(problem).objective).epsilon(0.03));
}

TEST_CASE("samples without a monotone mean or a solution never converge") {
  const auto status_of = [](double (*function)(double), double noise, const Prox<double>& r) {
    const SampledProblem<double> problem(each_coordinate(function, noise), r);
    return solve(problem, {.limits = {.steps = 5000, .tolerance = Rational(1, 10)}}).status;
  };
  const Prox<double> line = prox::free<double>(1);
  CHECK(status_of([](double z) { return z - 1; }, 0.1, line) == Status::converged);
  CHECK(status_of([](double z) { return z - 2; }, 0.1, prox::box(2, -1.0, 1.0)) == Status::converged);
  CHECK(status_of([](double z) { return std::tanh(z - 3); }, 0.1, line) == Status::converged);
  CHECK(status_of([](double z) { return -z; }, 0.1, line) == Status::diverged);
  CHECK(status_of([](double z) { return -z; }, 0, line) == Status::diverged);
  CHECK(status_of([](double z) { return -z; }, 0.1, prox::box(2, -1.0, 1.0)) == Status::diverged);
  CHECK(status_of([](double z) { return z * z * z - z; }, 0, line) == Status::diverged);
  CHECK(status_of([](double) { return 0.05; }, 0.1, line) == Status::diverged);
  CHECK(status_of([](double) { return 1e-3; }, 0.1, line) == Status::step_limit);  // a drift that the noise hides
  CHECK(status_of([](double z) { return -std::exp(-z); }, 0, line) == Status::step_limit);
  CHECK(status_of([](double z) { return -std::exp(-z); }, 0.1, line) != Status::converged);
}

TEST_CASE("a batch is unbiased, and its variance and constants fall with its size") {
  const MatrixGame<double> game(random_payoff<double>(3, 4));
  const RobustLeastSquares<double> regression(random_payoff<double>(6, 2), random_vector(6, 1));
  const AffineProblem<double> affine(banded_monotone<double>(5), random_vector(5, 2), nullptr, random_vector(5, 3));
  for (const Problem<double>* problem : std::array<const Problem<double>*, 3>{&game, &regression, &affine}) {
    const auto single = problem->oracle(OracleKind::uniform);
    const Vector<double>& z = problem->start();
    const Vector<double> exact = (*problem)(z);
    Vector<double> estimate = z;
    double variance = 0;
    for (const auto& [sample, probability] : single->outcomes(z)) {
      single->evaluate(z, sample, estimate);
      variance += probability * (estimate - exact).squaredNorm();
    }
    const detail::BatchOracle<double> batch(*single, 16);
    constexpr int draws = 2000;
    double measured = 0;
    for (Steps step = 0; step < draws; ++step) {
      batch.evaluate(z, batch.draw({.step = step}, z), estimate);
      measured += (estimate - exact).squaredNorm() / draws;
    }
    CHECK(measured == Approx(variance / 16).epsilon(0.1));
    const Constants<double> one = single->constants();
    CHECK(batch.constants().sigma == Approx(one.sigma / 4));
    CHECK(square(*batch.constants().Lambda) == Approx((15 * square(one.L) + square(*one.Lambda)) / 16));
  }
}
