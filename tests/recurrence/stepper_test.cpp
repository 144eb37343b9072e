#include "tests/recurrence/helpers.hpp"

using namespace halpern;
using namespace halpern::testing;

TEMPLATE_TEST_CASE("the example files follow the built-in methods on the same seed", "", double, BigFloat) {
  using T = TestType;
  const auto [name, method] = GENERATE(table<std::string, Method>(
      {{"storm", Method::storm}, {"single_call", Method::single_call}, {"anchored", Method::anchored}}));
  const MatrixGame<T> game(random_payoff<T>(6, 7));
  const AffineProblem<T> affine(banded_monotone<T>(9), random_vector<T>(9, 1), prox::l1<T>(9, 0.1));
  for (const Problem<T>* problem : std::initializer_list<const Problem<T>*>{&game, &affine}) {
    SolveOptions options{
        .noise = method == Method::anchored ? 0 : 1, .limits = {.steps = 500}, .seed = 11, .replica = 2};
    SolveOptions built_in = options;
    options.own_method = example_method(name);
    options.parameters = {{"H", 20}};
    const Result<T> own = solve(*problem, options);

    built_in.method = method;
    built_in.parameters = {{"power", Rational(1, 2)}};
    for (const auto& [parameter, value] : own.parameters) built_in.parameters[parameter] = to_rational(value);
    INFO(name);
    CHECK(largest_difference(own.point, solve(*problem, built_in).point) < 1000 * to_double(epsilon<T>()));
    CHECK(largest_difference(own.point, problem->start()) > 0.01);
    CHECK(own.oracle_calls == (method == Method::storm ? 1001 : 500));
  }
}

TEST_CASE("a value of G is computed once") {
  Steps calls = 0;
  const auto counted = [&](const Vector<double>& z, Vector<double>& value) {
    ++calls;
    value = rotation() * z;
  };
  const CustomProblem<double> problem(counted, 1, prox::free<double>(2), Vector<double>::Ones(2));
  const auto [text, expected] = GENERATE(table<std::string, Steps>({
      {"start\nz = z0\nh = z0\nstep\nh = z - G(h) / 4\nz = z - G(h) / 4", 11},
      {"start\nz = z0\np = z0\nstep\nw = z - G(z) / 2 + G(p) / 4\np = z\nz = w", 11},
      {with_step("z = z - G(z) / 4 + G(z0) / (t + 4) - G(z) / 8"), 11},
      {with_step("z = z - G(z - G(z) / 2) / 2"), 20},
  }));
  const SolveOptions options{.own_method = method_from_text(text)};
  const auto oracle = make_oracle(problem, options);
  const auto run = make_run(*oracle, options, plan(*oracle, options));
  calls = 0;
  run->advance(10);
  CHECK(calls == expected);
  CHECK(run->oracle_calls() == expected);
}

TEST_CASE("a batch is the mean of the run's next samples, whatever the precision") {
  const MatrixGame<double> game(random_payoff<double>(4, 5));
  const auto after = [&](const std::string& estimate) {
    return run_file(game, with_step("z = prox(z - (" + estimate + ") / 9, 1)"), 20);
  };
  const Result<double> batched = after("sample(z, batch = 2.1)");
  CHECK(batched.oracle_calls == 60);
  CHECK(largest_difference(batched.point, after("(sample(z) + sample(z) + sample(z)) / 3").point) < 1e-14);
  // In double 0.1 * 3 * 10 is above 3.
  CHECK(after("sample(z, batch = 0.1 * 3 * 10)").oracle_calls == 60);
}

TEST_CASE("a default follows the problem's constants and the other parameters") {
  const MatrixGame<double> game(random_payoff<double>(4, 5));
  SolveOptions options{
      .constants = {.L = 8},
      .limits = {.steps = 1},
      .own_method = method_from_text("parameter a = L / 4\nparameter b = a + mu - rho\n" + with_step("z = z")),
      .mu = 1,
      .rho = Rational(1, 4)};
  CHECK(solve(game, options).parameters == Parameters<double>{{"a", 2}, {"b", 2.75}});
  options.parameters = {{"a", 5}};
  CHECK(solve(game, options).parameters == Parameters<double>{{"a", 5}, {"b", 5.75}});
  options.parameters = {{"eta", 5}};
  CHECK_THAT(refusal_of([&] { solve(game, options); }),
             Catch::Contains("eta is not a parameter of method, which has a, b"));
}

TEST_CASE("tuning passes over values for which a step is undefined") {
  const MatrixGame<double> game(random_payoff<double>(4, 5));
  const MethodDefinition method =
      method_from_text("parameter a = 0.9\n" + with_step("z = prox(z - sqrt(1 - a) * sample(z) / (t + 9), 1)"));
  const Result<double> tuned =
      solve(game, {.schedule = {.kind = ScheduleKind::tuned}, .limits = {.steps = 2000}, .own_method = method});
  CHECK(tuned.parameters.at("a") < 0.9);
  const Comparison comparison = compare(*game.oracle(OracleKind::uniform),
                                        {.oracle_calls = 500, .runs = 2, .own_methods = {method}, .only_own = true});
  REQUIRE(comparison.methods.size() == 1);
  CHECK(comparison.methods.front().final);
}

TEST_CASE("a point outside the domain has no gap, and is never the converged answer") {
  const MatrixGame<double> game(random_payoff<double>(4, 5));
  const auto solved = [&](const std::string& step, const Limits& limits) {
    return solve(game, {.limits = limits, .own_method = method_from_text(with_step(step))});
  };
  // At the origin the formula for the gap gives 0.
  const Result<double> shrunk = solved("z = z / 2", {.steps = 100, .tolerance = Rational(1, 1000)});
  CHECK(shrunk.status == Status::step_limit);
  CHECK((shrunk.residual && !shrunk.gap && !shrunk.objective));
  CHECK(shrunk.point.sum() < 1e-20);
  CHECK_THAT(shrunk.notes.at(0), Catch::Contains("outside the domain"));

  const std::string tseng = "h = prox(z - G(z) / (2 * L), 1)\nz = h - (G(h) - G(z)) / (2 * L)";
  const Result<double> projected = solved(tseng, {.tolerance = Rational(1, 100'000)});
  CHECK(projected.status == Status::converged);
  CHECK(game.regularizer().contains(view(projected.point)));
  CHECK(game.relative_error(projected.point).value() <= 1e-5);
  CHECK_THAT(projected.notes.at(0), Catch::Contains("its projection"));

  // Rounding alone moves an average out.
  const Result<double> averaged = solved("z = z + (prox(z - G(z), 1) - z) / (t + 3)", {.steps = 100'000});
  CHECK((averaged.gap && averaged.notes.empty()));

  const CompareOptions contest{
      .oracle_calls = 100, .runs = 1, .own_methods = {method_from_text(with_step("z = z / 2"))}, .only_own = true};
  CHECK(compare(*game.oracle(OracleKind::uniform), contest).methods.front().final.value() ==
        Approx(*gap(game, game.start())));
}
