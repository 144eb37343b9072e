#include <atomic>
#include <catch2/catch.hpp>

#include "halpern/parallel/interruption.hpp"
#include "tests/support/problems.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

constexpr std::array paper_methods{Method::single_call, Method::storm, Method::anchored};

SolveOptions steps_of(Method method, Steps steps) { return {.method = method, .limits = {.steps = steps}}; }

}  // namespace

TEST_CASE("a 1 x 1 game, an all-zero game and a constant operator are solved") {
  const AffineProblem<double> constant(Matrix<double>(Matrix<double>::Zero(2, 2)), Vector<double>{{1e-3, -2e-3}},
                                       prox::box(2, -1.0, 1.0));
  for (const Method method : paper_methods) {
    INFO(name_of(method));
    const Result<double> single = solve(MatrixGame<double>(Matrix<double>::Constant(1, 1, 7)), steps_of(method, 100));
    CHECK(single.point == Vector<double>::Ones(2));
    CHECK(*single.objective == 7);
    const Result<double> zero = solve(MatrixGame<double>(Matrix<double>::Zero(2, 3)), steps_of(method, 100));
    CHECK(zero.status == Status::step_limit);
    CHECK(*zero.gap == 0);
    CHECK(zero.guarantee);
    CHECK(solve(constant, steps_of(method, 100000)).point == Vector<double>{{-1, 1}});
  }
}

TEST_CASE("converged means that the tolerance is met") {
  const MatrixGame<double> game(Matrix<double>{{3, -1}, {-2, 1}});
  SolveOptions options{.method = Method::storm, .limits = {.tolerance = Rational(1, 100)}};
  const Result<double> result = solve(game, options);
  CHECK(result.status == Status::converged);
  CHECK(*game.primal_dual_gap(result.point) <= 0.05);
  options.limits = {.steps = 10, .tolerance = Rational(1, 1000000)};
  CHECK(solve(game, options).status == Status::step_limit);
}

TEST_CASE("an understated L does not make a run converge") {
  const AffineProblem<double> problem(rotation(), Vector<double>{{0.5, 0.5}}, prox::box(2, -1.0, 1.0));
  const SolveOptions options{.method = Method::anchored,
                             .constants = {.L = Rational(1, 1000000000)},
                             .limits = {.steps = 0, .tolerance = Rational(1, 1000)}};
  CHECK(solve(problem, options).status == Status::step_limit);
}

TEMPLATE_TEST_CASE("a run that blows up says so and returns no NaN", "", double, BigFloat) {
  const AffineProblem<TestType> problem(Matrix<TestType>(rotation().cast<TestType>()), Vector<TestType>::Ones(2));
  for (const Method method : paper_methods) {
    SolveOptions options = steps_of(method, 5000);
    options.schedule = {.kind = ScheduleKind::paper, .H = Rational(1, 1000)};
    const Result<TestType> result = solve(problem, options);
    CHECK(result.status == Status::diverged);
    CHECK(all_finite(result.point));
    CHECK_FALSE(result.guarantee);
  }
}

TEST_CASE("an operator that returns NaN diverges") {
  const CustomProblem<double> problem([](const auto& z, auto& g) { g.setConstant(z[0] > 0.1 ? std::nan("") : -1); }, 1,
                                      prox::box(1, 0.0, 1.0));
  CHECK(solve(problem, steps_of(Method::single_call, 1000)).status == Status::diverged);
}

TEST_CASE("the trace is log-spaced, and watching changes nothing") {
  const RobustLeastSquares<double> problem(random_payoff<double>(40, 3), random_vector(40, 1));
  std::vector<Steps> seen;
  const Result<double> watched = solve(problem, steps_of(Method::storm, 12345),
                                       {.trace = [&](const Measurement<double>& row) { seen.push_back(row.steps); }});
  CHECK(watched.point == solve(problem, steps_of(Method::storm, 12345)).point);
  CHECK(watched.oracle_calls == 2 * 12345 - 1);
  CHECK(seen.front() == 0);
  CHECK(seen.back() == 12345);
  CHECK(std::ranges::adjacent_find(seen, std::greater_equal()) == seen.end());
  CHECK(std::ranges::count_if(seen, [](Steps t) { return t > 1000 && t <= 10000; }) == 20);
}

TEST_CASE("an interrupted run returns the iterate that it had reached") {
  const MatrixGame<double> game(random_payoff<double>(5, 5));
  const Result<double> result =
      solve(game, steps_of(Method::storm, most_steps), {.keep_going = [](Steps steps, double) { return steps < 777; }});
  CHECK(result.status == Status::interrupted);
  CHECK(result.point == solve(game, steps_of(Method::storm, result.steps)).point);
  CHECK(solve(game, {.method = Method::storm, .limits = {.seconds = 0.01}}).status == Status::time_limit);
}

TEST_CASE("a seed gives the same run at every precision") {
  const Matrix<double> payoff = random_payoff<double>(4, 5);
  for (const OracleKind kind : {OracleKind::uniform, OracleKind::weighted, OracleKind::played}) {
    const SolveOptions options{
        .method = Method::single_call, .oracle = kind, .noise = 1, .limits = {.steps = 300}, .seed = 9};
    const Vector<double> precise = solve(MatrixGame<BigFloat>(payoff.cast<BigFloat>()), options).point.cast<double>();
    CHECK(largest_difference(precise, solve(MatrixGame<double>(payoff), options).point) < 1e-12);
  }
}

TEST_CASE("options that do not fit are refused with the reason") {
  const MatrixGame<double> game(rotation());
  using Catch::Contains;
  CHECK_THROWS_WITH(solve(game, {.method = Method::storm, .oracle = OracleKind::played}), Contains("played"));
  CHECK_THROWS_WITH(solve(game, {.method = Method::anchored, .noise = 1}), Contains("exact"));
  CHECK_THROWS_WITH(solve(game, {.method = Method::storm, .schedule = {.H = 0}}), Contains("H is 0"));
  CHECK_THROWS_WITH(solve(game, {.method = Method::storm, .constants = {.B = -1}}), Contains("B is -1"));
  CHECK_THROWS_WITH(solve(game, {.method = Method::storm, .constants = {.L = 2, .Lambda = 1}}), Contains("Lambda"));
  CHECK_THROWS_WITH(solve(game, {.noise = -1}), Contains("noise"));
  CHECK_THROWS_WITH(solve(game, {.limits = {.tolerance = 0}}), Contains("tolerance"));
  CHECK(solve(game, {.oracle = OracleKind::played, .limits = {.steps = 1}}).method == Method::single_call);
}

TEST_CASE("an operator that is not finite is never solved, whatever the prox makes of it") {
  const auto forgetful = prox::custom<double>(1, [](const double&, std::span<double> z) { z[0] = std::fmax(z[0], 0); });
  for (const double value : {std::nan(""), infinity<double>()}) {
    for (const Prox<double>& set : {forgetful, prox::nonnegative<double>(1)}) {
      const CustomProblem<double> problem([&](const Vector<double>&, Vector<double>& g) { g[0] = value; }, 1, set);
      CHECK_FALSE(std::isfinite(residual(problem, problem.start())));
      if (std::isnan(value)) CHECK(solve(problem, {.limits = {.steps = 100}}).steps == 1);
      for (const Method method : {Method::restarted, Method::anchored, Method::storm}) {
        CHECK(solve(problem, {.method = method, .limits = {.steps = 100, .tolerance = 1}}).status == Status::diverged);
      }
    }
  }
}

TEST_CASE("an interrupt reaches the pilots of a tuned schedule, and every thread of a comparison") {
  const MatrixGame<double> game(random_payoff<double>(5, 5));
  std::atomic<int> questions = 0;
  const detail::InterruptScope::Question after_a_while = [&] { return ++questions > 20; };
  const detail::InterruptScope scope(&after_a_while);
  CHECK_THROWS_AS(solve(game, {.method = Method::storm, .schedule = {.kind = ScheduleKind::tuned}}),
                  detail::Interrupted);
  questions = 0;
  CHECK_THROWS_AS(compare(*game.oracle(OracleKind::uniform), {.oracle_calls = most_steps, .threads = 2}),
                  detail::Interrupted);
}
