#include <catch2/catch.hpp>

#include "halpern/halpern.hpp"

using namespace halpern;

namespace {

Result<double> planned(const Problem<double>& problem, const SolveOptions& options) {
  return plan(*make_oracle(problem, options), options);
}

double final_gap(const Problem<double>& problem, Method method, ScheduleKind kind, Steps steps) {
  return solve(problem, {.method = method, .schedule = {.kind = kind}, .limits = {.steps = steps}}).gap.value();
}

}  // namespace

TEST_CASE("the certified schedule is the default and has the best rate") {
  const MatrixGame<double> game(random_payoff<double>(6, 5));
  for (const auto& [method, rate] :
       {std::pair{Method::storm, 0.5}, {Method::single_call, 0.25}, {Method::anchored, 0.5}}) {
    const Guarantee guarantee = planned(game, {.method = method}).guarantee.value();
    CHECK(guarantee.source == "certified");
    CHECK(guarantee.rate == rate);
    CHECK(guarantee.constant > 0.0);
  }
  CHECK(planned(game, {.method = Method::single_call, .oracle = OracleKind::played}).guarantee);
}

TEST_CASE("the paper's schedule stays the paper's") {
  const MatrixGame<double> game(random_payoff<double>(6, 5));
  for (const Method method : {Method::storm, Method::single_call}) {
    const Result<double> result = planned(game, {.method = method, .schedule = {.kind = ScheduleKind::paper}});
    const Schedule<double> paper = paper_schedule(method, result.constants);
    const auto& [a, c, H, power] = *result.schedule;
    CHECK((a == paper.a && c == paper.c && H == paper.H && power == paper.power));
    CHECK(result.guarantee.value().constant <
          paper_guarantee(method, paper, result.constants, result.distance).value().constant);
  }
}

TEST_CASE("certified storm does in 10^5 steps what the paper's does in 10^7") {
  const MatrixGame<double> game(random_payoff<double>(50, 50));
  CHECK(final_gap(game, Method::storm, ScheduleKind::certified, 100'000) <
        final_gap(game, Method::storm, ScheduleKind::paper, 10'000'000));
}

TEST_CASE("given parameters are used, with a guarantee only where one is proved") {
  const MatrixGame<double> game(random_payoff<double>(6, 5));
  Result<double> result = planned(game, {.method = Method::storm, .schedule = {.a = 3, .power = Rational(5, 8)}});
  CHECK(result.schedule->a == 3);
  CHECK(result.guarantee.value().rate == 0.375);

  result = planned(game, {.method = Method::storm, .schedule = {.a = Rational(1, 2)}});
  CHECK(result.schedule->a == 0.5);
  CHECK(result.schedule->H == planned(game, {.method = Method::storm}).schedule->H);
  CHECK_FALSE(result.guarantee);
  CHECK_THAT(result.why_no_guarantee, Catch::Contains("a must exceed"));

  CHECK_THROWS_AS(planned(game, {.method = Method::storm, .schedule = {.H = -1}}), InputError);
}

TEST_CASE("tuning beats the certified schedule on a game, and says that it has no guarantee") {
  const MatrixGame<double> game(random_payoff<double>(20, 20));
  SolveOptions options{
      .method = Method::storm, .schedule = {.kind = ScheduleKind::tuned}, .limits = {.steps = 100'000}};
  const Result<double> result = solve(game, options);
  CHECK(result.gap.value() < 0.7 * final_gap(game, Method::storm, ScheduleKind::certified, 100'000));
  CHECK_FALSE(result.guarantee);
  CHECK_THAT(result.why_no_guarantee, Catch::Contains("pilot runs"));

  options.replica = 5;
  CHECK(planned(game, options).schedule->H == result.schedule->H);
  options.schedule = {ScheduleKind::tuned, 8, 1, 100};
  const Result<double> fixed = planned(game, options);
  CHECK((fixed.schedule->a == 8 && fixed.schedule->c == 1 && fixed.schedule->H == 100));
  CHECK(fixed.guarantee);
}

TEST_CASE("a game's scale changes nothing but H and the constant") {
  const Method method = GENERATE(Method::storm, Method::single_call, Method::anchored);
  const Matrix<double> payoff = random_payoff<double>(4, 4);
  const SolveOptions options{.method = method, .limits = {.steps = 1000}};
  const Result<double> plain = solve(MatrixGame<double>(payoff), options);
  for (const double scale : {0x1p-498, 0x1p498}) {
    const Result<double> scaled = solve(MatrixGame<double>(payoff * scale), options);
    CHECK(scaled.schedule->a == plain.schedule->a);
    CHECK(scaled.schedule->H / scale == Approx(plain.schedule->H));
    CHECK(scaled.gap.value() / scale == Approx(plain.gap.value()));
    CHECK(scaled.guarantee.value().constant.value() / scale == Approx(plain.guarantee.value().constant.value()));
  }
}

TEST_CASE("degenerate problems get a schedule and a guarantee") {
  const Method method = GENERATE(Method::storm, Method::single_call, Method::anchored);
  const ScheduleKind kind = GENERATE(ScheduleKind::certified, ScheduleKind::tuned);
  const SolveOptions options{.method = method, .schedule = {.kind = kind}, .limits = {.steps = 2000}};
  const auto check = [&](const Problem<double>& problem) {
    const Result<double> result = solve(problem, options);
    CHECK(result.status == Status::step_limit);
    if (kind == ScheduleKind::certified) CHECK(result.residual.value() <= result.guarantee.value().bound(2000).value());
  };
  check(MatrixGame<double>(Matrix<double>::Zero(3, 3)));
  check(MatrixGame<double>(Matrix<double>{{7}}));
  check(AffineProblem<double>(Matrix<double>{{0}}, Vector<double>{{2}}, prox::box<double>(1, -1, 1)));
}

TEST_CASE("the certified schedule is the same in MPFR") {
  const Precision precision(200);
  const MatrixGame<BigFloat> game(random_payoff<BigFloat>(3, 3));
  const SolveOptions options{.method = Method::storm, .constants = {3, 1, 2, 5, Rational(7, 4)}};
  const Result<BigFloat> result = plan(*make_oracle(game, options), options);
  const Certificate certificate =
      certify_schedule({Method::storm, 3, 5, 1, 2, Rational(7, 4), {}, {}, {}, {}, ScheduleGoal::speed})
          .certificate.value();
  CHECK(result.schedule->a == BigFloat(certificate.a));
  CHECK(result.schedule->H == BigFloat(certificate.H));
  CHECK(result.guarantee.value().constant == from_rational<double>(certificate.constant, Rounding::up));
}
