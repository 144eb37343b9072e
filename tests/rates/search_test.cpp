#include "certify/rates/proved_rate.hpp"
#include "tests/recurrence/helpers.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

double proved_constant(const MethodDefinition& method, RateQuery query, const Rational& rate) {
  query.attains = false;
  const MethodRate found = rate_of(method, query);
  INFO(found.reason);
  REQUIRE(found.verdict == Verdict::proved);
  CHECK(found.rate == rate);
  return found.constant->get_d();
}

MethodDefinition anchored_with_step(const std::string& step) {
  return method_from_text(with_step("b = 2 / (t + 2)\ne = " + step + "\nz = prox((1 - b) * z + b * z0 - e * G(z), e)"));
}

}  // namespace

TEST_CASE("proved rates agree with published ones, in any units") {
  const auto [slope, length] = GENERATE(std::pair{"1", "1"}, std::pair{"3.7e9", "1e-14"}, std::pair{"1.3e-7", "2e11"});
  const Rational L = parse_rational(slope), D = parse_rational(length);
  const double unit = Rational(L * D).get_d();
  const auto check_near = [&](double constant, double truth) {
    CHECK(constant >= truth * unit);
    CHECK(constant <= truth * unit * 1.001);
  };
  // Lee and Kim's 2 D / ((1/L + 2 rho) t), and Lieder's 2 D / (t + 1) for Halpern's iteration.
  check_near(proved_constant(example_method("fast_extragradient"), {{.L = L, .D = D}}, 1), 2);
  check_near(proved_constant(example_method("comonotone_extragradient"), {{.L = L, .D = D}, 0, -1 / (4 * L), true}, 1),
             4);
  const MethodDefinition halpern =
      method_from_text(with_step("b = 1 / (t + 2)\nz = b * z0 + (1 - b) * (z - G(z) * 2 / L)"));
  check_near(proved_constant(halpern, {{.L = L, .D = D}, 0, 1 / L, true}, 1), 1);
}

TEST_CASE("the search finds what each kind of proof needs") {
  const Rational half(1, 2);
  const auto extragradient = method_from_text(with_step("h = prox(z - G(z) / 2, 0.5)\nz = prox(z - G(h) / 2, 0.5)"));
  CHECK(proved_constant(extragradient, {}, half) < 2.51);
  const auto descent = method_from_text(with_step("z = prox(z - G(z) / 2, 0.5)"));
  CHECK(proved_constant(descent, {.rho = 1}, half) < 2.32);
  CHECK(proved_constant(descent, {.mu = half}, 1) < 3.1);
  for (const auto& [step, rate] :
       {std::pair{"1 / (1 + sqrt(t + 1))", half}, {"1 / sqrt(2 * t + 30)", half}, {"1 / (t + 2)^(2/3)", {1, 3}}}) {
    const MethodRate found = rate_of(anchored_with_step(step));
    CHECK(found.rate == rate);
    CHECK(found.constant.value().get_d() < 1.5 * found.attained_constant.value());
  }
  // An anchor so strong that the rate shows only after millions of steps, and a mu too small to help.
  CHECK(proved_constant(example_method("anchored"), {.mu = Rational(1, 10'000), .parameters = {{"a", 200}, {"H", 13}}},
                        half) < 2700);
}

TEST_CASE("without a measure it takes the residual where the tangent residual has no rate") {
  const MethodRate found = rate_of(example_method("growing_batch"), {.constants = {.sigma = 1}, .attains = false});
  CHECK(found.measure == ErrorMeasure::residual);
  CHECK(found.rate == Rational(1, 2));
  CHECK(found.proof->proof.layout.state.runs.size() == 2);
}

TEST_CASE("what a proof cannot express is named, with its place") {
  const auto [step, cause] = GENERATE(table<std::string, std::string>({
      {"1 / (sqrt(t + 2) * log(t + 3))", "line 5, column 24: a proof for every t cannot express a logarithm"},
      {"min(1 / 2, 1 / sqrt(t + 1))", "a min or a max that depends on t"},
      {"1 / (1 + sqrt(t))", "Shift it"},
      {"0.9^t", "an exponent that depends on t"},
      {"1 / (t + 2)^0.51", "common denominator is above 10"},
      {"1 / (sqrt(2) * (t + 1))", "Make it a parameter"},
      {"1 / (sqrt(t + 1) + sqrt(t + 2))", "a sum of different roots"},
      {"(200.5 - t)^2 / (t + 300)^3", "keep its sign"},
      {"1 / (t + 1) - 0.001", "ends up negative"},
  }));
  const MethodRate found = rate_of(anchored_with_step(step), {.attains = false});
  CHECK(found.verdict == Verdict::undecided);
  CHECK(!found.constant);
  CHECK_THAT(found.reason, Catch::Contains(cause));
}

TEST_CASE("a method just past the edge of its theorem is not proved") {
  CHECK(!rate_of(example_method("fast_extragradient"),
                 {.parameters = {{"eta", Rational(1'000'001, 1'000'000)}}, .attains = false})
             .proof);
  CHECK(!rate_of(example_method("comonotone_extragradient"),
                 {.rho = Rational(-1, 2), .unconstrained = true, .attains = false})
             .proof);
  // With 2 a H² = L² + H², a rotation leaves a logarithm beside the rate 1/2.
  CHECK(
      rate_of(example_method("anchored"), {.parameters = {{"a", Rational(99, 100)}, {"H", 1}}, .attains = false}).rate <
      Rational(1, 2));
}

TEST_CASE("optimizing starts from a step that has no proof, and does not depend on the threads") {
  const auto with = [](int threads) {
    return rate_of(example_method("fast_extragradient"),
                   {.parameters = {{"eta", 2}}, .optimize = {"eta"}, .threads = threads, .attains = false});
  };
  const MethodRate alone = with(1), shared = with(3);
  CHECK(alone.constant.value() < Rational(202, 100));
  CHECK(alone.constant == shared.constant);
  CHECK(alone.parameters == shared.parameters);
}

TEST_CASE("solve takes a proved rate from with_proved_rate alone") {
  const MatrixGame<double> game(random_payoff<double>(4, 5));
  SolveOptions options{.limits = {.steps = 50}, .own_method = example_method("fast_extragradient")};
  const Result<double> result = solve(game, with_proved_rate(options));
  CHECK(result.guarantee.value().constant.value() == Approx(2 * result.constants.L * *result.distance).epsilon(1e-3));
  CHECK(result.residual <= result.guarantee->bound(50));
  options.schedule.kind = ScheduleKind::certified;
  CHECK_THAT(refusal_of([&] { solve(game, options); }), Catch::Contains("with_proved_rate"));
}
