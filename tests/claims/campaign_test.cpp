#include "tests/claims/helpers.hpp"

namespace halpern::testing {
namespace {

using Catch::Contains;

ClaimResult only(const std::string& claim, ClaimOptions options, const CampaignOptions& campaign = {.problems = 6}) {
  options.claims = {claim};
  return certify_paper(options, campaign).at(0);
}

TEST_CASE("tightening past its tightest ratio refutes each claim, with a witness that replays") {
  const std::string name = GENERATE(from_range(claim_names()));
  CAPTURE(name);
  const ClaimResult plain = only(name, {.steps = 30});
  REQUIRE(plain.verdict == Verdict::holds);
  REQUIRE((*plain.tightest > 0.005 && *plain.tightest <= 1));
  CHECK(only(name, {.tighten = *plain.tightest * 1.001, .steps = 30}).verdict == Verdict::holds);

  const ClaimOptions past{.tighten = *plain.tightest * 0.999, .steps = 30};
  const ClaimResult tightened = only(name, past);
  REQUIRE(tightened.verdict == Verdict::refuted);
  CHECK(*tightened.tightest > 1);
  const Witness& witness = *tightened.witness;
  CHECK(parse_rational(witness.left) > parse_rational(witness.right));
  CHECK(witness.details.at("confirmed_in") == "138-bit MPFR");

  const ClaimResult replayed = only(name, past, {.instance = witness.details.at("instance")});
  REQUIRE(replayed.verdict == Verdict::refuted);
  CHECK(replayed.witness->t == witness.t);
  CHECK(replayed.witness->left == witness.left);
}

TEST_CASE("the search makes the one-step claims tight, whatever the seed") {
  const std::string name = GENERATE("norm-sum", "boundedness-step", "tracking-step");
  const std::uint64_t seed = GENERATE(0, 1, 2);
  CHECK(*only(name, {.seed = seed}, {.problems = 1}).tightest > 0.99);
}

TEST_CASE("the allowance for rounding shrinks with the precision") {
  const CampaignOptions rotation{.instance = "operator=rotation"};
  const Rational barely = 1 - parse_rational("1e-40");
  CHECK(only("norm-sum", {.tighten = barely}, rotation).verdict == Verdict::holds);
  CHECK(only("norm-sum", {.tighten = barely, .precision = 100}, rotation).verdict == Verdict::holds);
  CHECK(only("norm-sum", {.tighten = barely, .precision = 200}, rotation).verdict == Verdict::refuted);
  CHECK(only("norm-sum", {.precision = 200}, rotation).verdict == Verdict::holds);
}

TEST_CASE("Monte Carlo alone can refute a claim, and the evidence names its confidence") {
  const CampaignOptions gaussian{.instance = "noise=gaussian,dimension=8,sigma=100"};
  const ClaimResult claim = only("tracking", {.tighten = Rational(1, 5)}, gaussian);
  REQUIRE(claim.verdict == Verdict::refuted);
  CHECK(claim.witness->details.contains("sampled"));
  CHECK_THAT(claim.evidence, Contains("Monte Carlo, confidence 1 - ") && !Contains("exact"));
  CHECK_THAT(only("tracking", {}, {.instance = "noise=additive"}).evidence, Contains("sample tree, to t = 8"));
}

TEST_CASE("the result does not depend on the number of threads") {
  const auto run = [](int threads) {
    return certify_paper({.claims = {"boundedness", "tracking", "storm-noise"},
                          .tighten = Rational(7, 10),
                          .steps = 20,
                          .threads = threads},
                         {.problems = 20});
  };
  const std::vector<ClaimResult> one = run(1);
  const std::vector<ClaimResult> three = run(3);
  for (std::size_t i = 0; i < one.size(); ++i) {
    CHECK(one[i].evidence == three[i].evidence);
    CHECK(one[i].ratio_by_step == three[i].ratio_by_step);
    CHECK(one[i].witness.value().details == three[i].witness.value().details);
  }
}

TEST_CASE("the ratios by step rise in t and peak at the tightest") {
  const ClaimResult claim = only("increment", {});
  CHECK(std::ranges::is_sorted(claim.ratio_by_step));
  CHECK(claim.ratio_by_step.back().first == 96);
  CHECK(std::ranges::max(claim.ratio_by_step, {}, &std::pair<Steps, double>::second).second == *claim.tightest);
}

TEST_CASE("a schedule outside a claim's hypothesis never gives holds") {
  // With H = L the first fact needs a ≥ 1.9438…, and at a = 2 it fails for L/H = 1.02.
  const ClaimResult too_small = only("fact-contraction", {.a = Rational(194, 100)});
  REQUIRE(too_small.verdict == Verdict::refuted);
  CHECK(too_small.witness->t == 1);
  CHECK(too_small.witness->details.contains("unmet_hypothesis"));
  CHECK(only("fact-contraction", {.a = 2, .H = Rational(98, 100)}).verdict == Verdict::refuted);

  const ClaimResult unproven = only("fact-contraction", {.a = Rational(195, 100)});
  CHECK(unproven.verdict == Verdict::undecided);
  CHECK_THAT(unproven.evidence, Contains("a >= 2"));
  CHECK(only("storm-rate", {.a = 2}).verdict == Verdict::undecided);
  CHECK(only("regret", {.a = 3}).verdict == Verdict::undecided);

  CHECK(only("tracking", {.a = 3, .H = 1}).verdict == Verdict::holds);
  CHECK_THAT(only("storm-rate", {.a = 3, .method = Method::single_call}).evidence, Contains("not the given one"));
}

TEST_CASE("a claim that was never evaluated, or that overflowed, is undecided") {
  CHECK(only("regret", {}, {.instance = "prox=free"}).verdict == Verdict::undecided);
  CHECK(only("increment-step", {.steps = 1}).verdict == Verdict::undecided);
  const ClaimResult overflowed = only("boundedness-step", {.H = parse_rational("1e-30")}, {.instance = "prox=free"});
  CHECK(overflowed.verdict == Verdict::undecided);
  CHECK_THAT(overflowed.evidence, Contains("NaN or overflow"));
}

TEST_CASE("a campaign refuses bad options by name") {
  CHECK_THROWS_WITH(only("lemma-9", {}), Contains("lemma-9") && Contains("norm-sum"));
  CHECK_THROWS_AS(only("monotone", {}), InputError);
  CHECK_THROWS_WITH(only("norm-sum", {.tighten = 0}), Contains("tightening factor is 0"));
  CHECK_THROWS_WITH(only("norm-sum", {.H = -1}), Contains("H is -1"));
  CHECK_THROWS_WITH(only("norm-sum", {.c = 1, .method = Method::single_call}), Contains("storm alone"));
  CHECK_THROWS_WITH(only("norm-sum", {.steps = 0}), Contains("steps is 0"));
  CHECK_THROWS_WITH(only("norm-sum", {}, {.problems = 0}), Contains("problems is 0"));
  CHECK_THROWS_WITH(only("norm-sum", {}, {.dimension = 0}), Contains("dimension is 0"));
  for (const char* text : {"", "operator", "operator=cubic", "a=1", "colour=3", "dimension=1.5", "noise=played"}) {
    CHECK_THROWS_AS(only("norm-sum", {}, {.instance = text}), InputError);
  }
}

}  // namespace
}  // namespace halpern::testing
