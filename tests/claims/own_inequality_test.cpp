#include "certify/own/test_inequality.hpp"
#include "halpern/methods/sampling_stepper.hpp"
#include "tests/claims/helpers.hpp"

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
