#include <rapidcheck.h>

#include <set>

#include "halpern/measures/measures.hpp"
#include "tests/claims/helpers.hpp"
#include "tests/support/properties.hpp"

namespace halpern::detail::claims {

void showValue(const Instance& instance, std::ostream& stream) { stream << "--instance " << to_text(instance); }

namespace {

/// The campaign's own generator and shrinker.
rc::Gen<Instance> any_instance() {
  const auto drawn =
      rc::gen::map(rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>())),
                   [](std::uint64_t seed) {
                     Random random({.seed = seed});
                     return random_instance(random, 1 + random.index(8));
                   });
  return rc::gen::shrink(drawn,
                         [](const Instance& instance) { return rc::seq::fromContainer(simpler_than(instance)); });
}

using testing::objection;

void check_property(int cases, const std::function<void()>& property) {
  const std::string message = objection(cases, property);
  INFO(message);
  CHECK(message.empty());
}

void assert_sound(const std::vector<ClaimResult>& claims) {
  for (const ClaimResult& claim : claims) {
    if (claim.verdict == Verdict::holds || claim.evidence.starts_with("never evaluated")) continue;
    RC_FAIL(claim.name + " is " + std::string(name_of(claim.verdict)) + ": " + claim.evidence);
  }
}

void assert_claims_hold(const ClaimOptions& options) {
  assert_sound(certify_paper(options, {.instance = to_text(*any_instance())}));
}

TEST_CASE("every claim holds at every step on random problems, in double") {
  check_property(250, [] { assert_claims_hold({}); });
}

TEST_CASE("every claim holds at every step on random problems, in MPFR") {
  const long bits = GENERATE(24, 113, 600);
  check_property(8, [&] { assert_claims_hold({.steps = 20, .precision = bits}); });
}

TEST_CASE("every claim holds far into a run") {
  check_property(4, [] { assert_claims_hold({.steps = 5000}); });
}

TEST_CASE("random problems meet the assumptions with their own constants, and have the planted solution") {
  const ClaimOptions assumptions{.claims = {"monotone", "lipschitz", "prox-nonexpansive", "unbiased", "variance",
                                            "mean-square-lipschitz", "solution"}};
  check_property(40, [&] {
    const Instance instance = *any_instance();
    RC_PRE(instance.noise != NoiseKind::played);  // it has no Λ
    assert_sound(
        certify_problem(testing::both([&]<Scalar T>() { return testing::planted_subject<T>(instance); }), assumptions)
            .claims);
    const Precision bits(200);
    const Planted<BigFloat> planted = plant<BigFloat>(instance);
    RC_ASSERT(to_double(residual(*planted.problem, planted.solution)) < 1e-50);
  });
}

TEST_CASE("a false property shrinks to a small problem and prints its seed") {
  const std::string message =
      objection(100, [] { assert_claims_hold({.claims = {"norm-sum"}, .tighten = Rational(9, 10)}); });
  CHECK_THAT(message, Catch::Contains("seed=") && Catch::Contains("norm-sum is refuted"));
  CHECK_THAT(message, Catch::Contains("--instance operator=rotation,prox=free,noise=none,dimension=1,seed=0\n"));
}

TEST_CASE("an instance's text reads back to the same instance") {
  check_property(300, [] {
    const Instance instance = *any_instance();
    RC_ASSERT(parse_instance(to_text(instance)) == instance);
  });
}

TEST_CASE("random problems come in every kind, many with a constraint that is active at the solution") {
  std::set<OperatorKind> operators;
  std::set<ProxKind> proxes;
  std::set<NoiseKind> noises;
  int pushed = 0;
  int unbounded = 0;
  int growing = 0;
  Random random({});
  for (int k = 0; k < 400; ++k) {
    const Instance instance = random_instance(random, 1 + random.index(8));
    operators.insert(instance.kind);
    proxes.insert(instance.prox);
    noises.insert(instance.noise);
    const Planted<double> planted = plant<double>(instance);
    pushed += norm((*planted.problem)(planted.solution)) > 1e-4 * instance.scale;
    unbounded += !planted.problem->distance_bound();
    growing += planted.oracle->constants().B > 0;
  }
  CHECK(operators.size() == 9);
  CHECK(proxes.size() == 7);
  CHECK(noises.size() == 8);
  for (const int count : {pushed, unbounded, growing}) CHECK((count > 100 && count < 300));
}

}  // namespace
}  // namespace halpern::detail::claims
