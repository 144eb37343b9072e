#include "certify/own/test_inequality.hpp"
#include "halpern/methods/sampling_stepper.hpp"
#include "halpern/recurrence/method_file.hpp"
#include "tests/claims/helpers.hpp"
#include "tests/support/support.hpp"

using namespace halpern;

namespace {

/// Stays at z₀, and keeps the mean of two samples there.
class TwoSampleMean final : public SamplingStepper<BigFloat, TwoSampleMean> {
 public:
  static MethodInfo info() { return {.name = "two-sample-mean"}; }
  explicit TwoSampleMean(const MethodSetup<BigFloat>& setup) : SamplingStepper(setup, 2) {}

 private:
  void update(const Sample& sample) override {
    vector(1) = estimate(point(), sample);
    vector(1) = (vector(1) + estimate(point(), draw(point()))) / BigFloat(2);
  }
};

/// At z₀ the additive noise has a variance of sigma², to within the rounding of that bound.
ClaimResult variance_claim(const Rational& share, const CampaignOptions& campaign) {
  const StepClaim claim = [&](const WatchedStep& step) {
    const auto error = [&](const Stepper<BigFloat>& after) {
      return square(norm(after.state().vectors[1] - step.problem(after.point())));
    };
    return StatedInequality{step.expectation(error), BigFloat(share) * square(step.constants.sigma)};
  };
  return test_inequality("variance", {.limits = {.steps = 2}, .own_method = define_method<TwoSampleMean>()}, claim,
                         campaign);
}

}  // namespace

TEST_CASE("a user's expectation runs over every sample of a step") {
  const ClaimResult tight = variance_claim(Rational(1, 2), {.instance = "noise=additive"});
  CHECK(tight.verdict == Verdict::holds);
  CHECK(*tight.tightest == Approx(1));
  CHECK(variance_claim(Rational(1, 2), {.problems = 20, .dimension = 3}).verdict == Verdict::holds);
  CHECK(variance_claim(Rational(1, 2), {.instance = "noise=gaussian"}).verdict == Verdict::undecided);

  const ClaimResult wrong = variance_claim(Rational(49, 100), {});
  REQUIRE(wrong.verdict == Verdict::refuted);
  CHECK(wrong.witness->details.at("instance") == "operator=rotation,prox=free,noise=additive,dimension=1,seed=0");
}

TEST_CASE("rounding does not refute a user's inequality, and a slight excess does") {
  const auto with_excess = [](const char* excess) {
    const StepClaim claim = [=](const WatchedStep& step) {
      const BigFloat size = norm(step.after.point()) + 1;
      return StatedInequality{square(sqrt(size)) + from_string<BigFloat>(excess) * size, size};
    };
    return test_inequality("equality", {.method = Method::sgda, .limits = {.steps = 10}}, claim, {.problems = 10});
  };
  CHECK(with_excess("0").verdict == Verdict::holds);
  CHECK(with_excess("1e-25").verdict == Verdict::refuted);
}

TEST_CASE("a plain rotation refutes a user's rate that is slightly too good") {
  const auto rate = [](const char* factor, const CampaignOptions& campaign = {}) {
    const StepClaim claim = [=](const WatchedStep& step) {
      const BigFloat D = norm(step.problem.start() - step.solution);
      const Vector<BigFloat> residual = step.problem(step.after.point()) + step.after.state().vectors[1];
      return StatedInequality{norm(residual), from_string<BigFloat>(factor) * step.constants.L * D / (step.t + 1)};
    };
    const MethodDefinition method = read_method(testing::project_file("examples/methods/fast_extragradient.method"));
    return test_inequality("rate", {.own_method = method}, claim, campaign);
  };
  CHECK(rate("2").verdict == Verdict::holds);
  for (const char* factor : {"1.9", "1.999"}) {
    const ClaimResult wrong = rate(factor, {.problems = 1});
    REQUIRE(wrong.verdict == Verdict::refuted);
    CHECK(wrong.witness->details.at("instance") == "operator=rotation,prox=free,noise=none,dimension=2,seed=0");
  }
}

TEST_CASE("the climb finds a violation that the plain and the random problems miss") {
  // False only for D between 0.19 and 0.21, and tighter the nearer D is.
  const StepClaim claim = [](const WatchedStep& step) {
    const BigFloat D = norm(step.problem.start() - step.solution);
    return StatedInequality{from_string<BigFloat>("0.05"), abs(log(5 * D))};
  };
  const SolveOptions method{.method = Method::sgda, .limits = {.steps = 1}};
  CHECK(test_inequality("window", method, claim, {.problems = 1}).verdict == Verdict::refuted);
}

TEST_CASE("a user's claim counts only the steps and the problems on which it applied") {
  const auto applying = [](const std::function<bool(const WatchedStep&)>& applies) {
    const StepClaim claim = [=](const WatchedStep& step) {
      return applies(step) ? std::optional(StatedInequality{0, 1}) : std::nullopt;
    };
    return test_inequality("some", {.method = Method::sgda, .limits = {.steps = 5}}, claim, {.problems = 20});
  };
  const ClaimResult never = applying([](const WatchedStep& /*step*/) { return false; });
  CHECK(never.verdict == Verdict::undecided);
  CHECK(never.evidence == "never evaluated");

  // Of the plain problems, the rotation without noise has this L with and without its box.
  const ClaimResult rare = applying([](const WatchedStep& step) {
    return step.t < 2 && step.constants.sigma == 0 && step.constants.L == hypot(BigFloat(1), BigFloat(0.2));
  });
  CHECK(rare.verdict == Verdict::holds);
  CHECK_THAT(rare.evidence, Catch::Matches("4 steps on 2 problems|6 steps on 3 problems"));
}

TEST_CASE("a user's claim about anchored gets the exact operator") {
  const StepClaim bounded = [](const WatchedStep& step) {
    CHECK(step.constants.sigma == 0);
    return StatedInequality{norm(step.after.point() - step.solution), 3 * norm(step.problem.start() - step.solution)};
  };
  const SolveOptions anchored{
      .method = Method::anchored, .schedule = {.kind = ScheduleKind::paper}, .limits = {.steps = 5}};
  CHECK(test_inequality("bounded", anchored, bounded, {.problems = 10}).verdict == Verdict::holds);
}

TEST_CASE("a given schedule's rate holds only if that schedule was tested") {
  const auto rate_of = [](Method method, const char* H, const char* power) {
    ClaimOptions options{.claims = {"sharp-schedule-rate"},
                         .H = parse_rational(H),
                         .power = parse_rational(power),
                         .method = method,
                         .steps = 10};
    return certify_paper(options, {.problems = 6}).front();
  };
  for (const Method method : {Method::storm, Method::single_call}) {
    const ClaimResult untested = rate_of(method, "0.001", "0");
    CHECK(untested.verdict == Verdict::undecided);
    CHECK_THAT(untested.evidence, Catch::Contains("no certificate"));
  }
  CHECK(rate_of(Method::single_call, "2", "3/4").verdict == Verdict::holds);

  // The moving anchor's runs never take the given values, although the claim needs storm's constant.
  const ClaimResult moving =
      certify_paper({.claims = {"moving-anchor-rate"}, .c = 1, .steps = 10}, {.problems = 10}).front();
  CHECK_THAT(moving.evidence, Catch::Contains("with its own schedule, not the given one"));
}
