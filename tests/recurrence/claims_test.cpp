#include "certify/campaign/instance_search.hpp"
#include "certify/campaign/planted.hpp"
#include "tests/recurrence/helpers.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

ClaimResult claim_of(const std::string& text, const CampaignOptions& campaign = {.problems = 30},
                     ClaimOptions options = {}) {
  options.steps = options.steps.value_or(8);
  return test_claims(method_from_text(text), options, campaign).front();
}

std::string about_batch(const std::string& batch, const std::string& claim) {
  return "start\nz = z0\nv = 0\nstep\nz = prox(z - G(z) / (2 * L), 1 / (2 * L))\nv = sample(z, batch = " + batch +
         ") - G(z)\nclaim c: " + claim;
}

}  // namespace

TEST_CASE("the example files' claims hold, and fail when tightened") {
  for (const auto& [name, tighten] :
       {std::pair{"storm", Rational(99, 100)}, {"fast_extragradient", Rational(999, 1000)}}) {
    const MethodDefinition method = example_method(name);
    CHECK(test_claims(method, {.steps = 20}, {.problems = 30}).front().verdict == Verdict::holds);
    const ClaimResult tightened = test_claims(method, {.tighten = tighten, .steps = 20}, {.problems = 30}).front();
    REQUIRE(tightened.verdict == Verdict::refuted);
    const ClaimResult replayed =
        test_claims(method, {.tighten = tighten, .steps = 20}, {.instance = tightened.witness->details.at("instance")})
            .front();
    CHECK(replayed.witness->left == tightened.witness->left);
  }
}

TEST_CASE("a claim's expectation over a batch is exact") {
  const std::string variance = "E(norm(v')^2) <= (sigma^2 + B^2 * norm(z' - z0)^2) / (t + 1)";
  for (const char* instance : {"noise=additive", "noise=multiplicative", "noise=heavy-tailed,growth=3"}) {
    const ClaimResult tight = claim_of(about_batch("t + 1", variance), {.instance = instance}, {.steps = 4});
    CHECK(tight.verdict == Verdict::holds);
    REQUIRE(tight.ratio_by_step.size() == 4);
    for (const auto& [t, ratio] : tight.ratio_by_step) CHECK(ratio == Approx(1).epsilon(1e-12));
  }
  CHECK(claim_of(about_batch("t + 1", variance)).verdict == Verdict::holds);
  CHECK(claim_of(about_batch("max(t, 1)", variance)).witness->t == 1);
  // A mean may be of a vector, and inside another.
  CHECK(claim_of(about_batch("2", "E(norm(v')^2) <= E(norm(v' - E(v'))^2)")).verdict == Verdict::holds);
}

TEST_CASE("a claim that no noise ever tested does not hold") {
  const ClaimResult result = claim_of(about_batch("5000", "E(norm(v')^2) <= 0"), {.problems = 4}, {.steps = 2});
  CHECK(result.verdict == Verdict::undecided);
  CHECK_THAT(result.evidence, Catch::Contains("never evaluated with noise"));
  CHECK(claim_of(with_step("z = z\nclaim c: sqrt(-1 - t) <= 1")).verdict == Verdict::undecided);
  CHECK(claim_of(with_step("z = z\nclaim c: 2 <= 1 / 0")).verdict == Verdict::undecided);
}

TEST_CASE("a claim is tested on the class of problems that is asked for") {
  const std::string contraction = with_step(
      "eta = mu / L^2\nz = prox(z - eta * G(z), eta)\nclaim c: norm(z' - zstar)^2 <= (1 - mu^2 / L^2) * norm(z - "
      "zstar)^2");
  const ClaimResult strong = claim_of(contraction, {.problems = 30, .problem_class = {.L = 5, .mu = 2}});
  CHECK(strong.verdict == Verdict::holds);
  CHECK(*strong.tightest == Approx(1).epsilon(1e-5));
  CHECK_THAT(refusal_of([&] { claim_of(contraction); }),
             Catch::Contains("line 5, column 5: at t = 0 the prox step is 0"));

  const std::string descent = with_step("z = prox(z - G(z), 1)\nclaim c: norm(z' - zstar) <= norm(z - zstar)");
  CHECK(claim_of(descent, {.problems = 30, .problem_class = {.rho = Rational(1, 2)}}).verdict == Verdict::holds);
  CHECK(claim_of(descent, {.problems = 30, .problem_class = {.rho = Rational(49, 100)}}).verdict == Verdict::refuted);

  const std::string at_solution = with_step("z = z\nclaim c: norm(G(zstar)) <= norm(G(z)) / 1000");
  CHECK(claim_of(at_solution).verdict == Verdict::refuted);
  CHECK(claim_of(at_solution, {.problems = 30, .problem_class = {.unconstrained = true}}).verdict == Verdict::holds);
}

TEST_CASE("the random problems are in their class, and reach its edge") {
  using namespace detail::claims;
  const ProblemClass problems =
      GENERATE(ProblemClass{.L = 3}, ProblemClass{.mu = Rational(3, 10)}, ProblemClass{.mu = 1},
               ProblemClass{.rho = Rational(1, 2)}, ProblemClass{.L = 2, .rho = 4},
               ProblemClass{.mu = Rational(1, 5), .rho = Rational(4, 5)},
               ProblemClass{.L = 10, .rho = Rational(-1, 25), .unconstrained = true});
  const double L = problems.L.value_or(1).get_d();
  double least_slack = infinity<double>();
  for (Index number = 0; number < 150; ++number) {
    const Instance instance = within(problems, numbered_instance(1, number, std::nullopt));
    INFO(to_text(instance));
    const Planted<double> planted = plant<double>(instance, problems);
    const Problem<double>& problem = *planted.problem;
    CHECK(problem.lipschitz() == L);
    CHECK(residual(problem, planted.solution) < 1e-9);
    const Vector<double> move = random_vector(instance.dimension, number);
    const Vector<double> change = problem(planted.solution + move) - problem(planted.solution);
    const double least = problems.rho < 0 ? problems.rho.get_d() * change.squaredNorm()
                                          : std::max(problems.mu.get_d() * move.squaredNorm(),
                                                     problems.rho.get_d() * change.squaredNorm());
    CHECK(change.norm() <= L * move.norm() * (1 + 1e-9));
    CHECK(change.dot(move) >= least - 1e-9);
    if (change.norm() > 0.2 * std::min(L, 1.0) * move.norm())
      least_slack = std::min(least_slack, change.dot(move) - least);
  }
  CHECK(least_slack < 1e-6);
}

TEST_CASE("claims that fail only at a kink, at an edge, or late in a large batch are refuted") {
  const auto bend = [](const std::string& factor) {
    return with_step(
        "z = prox(z - G(z) / (2 * L), 1 / (2 * L))\nclaim c: norm(G((z + z0) / 2) - (G(z) + G(z0)) / 2) <= " + factor +
        " * L * norm(z - z0)");
  };
  CHECK(claim_of(bend("0.2")).verdict == Verdict::refuted);

  const std::string fejer = with_step(
      "h = prox(z - G(z) / 2, 1 / 2)\nz = prox(z - G(h) / 2, 1 / 2)\n"
      "claim c: norm(z' - zstar)^2 <= norm(z - zstar)^2 - 1.02 * 3 / 4 * norm(z - h)^2");
  for (const std::uint64_t seed : {1, 2, 3}) {
    CHECK(claim_of(fejer, {.problem_class = {.rho = Rational(1, 2)}}, {.steps = 30, .seed = seed}).verdict ==
          Verdict::refuted);
  }

  const std::string late = "E(norm(v')^2) <= sigma^2 / (100 * (t + 1) * max(1, t - 4))";
  CHECK(claim_of(about_batch("100 * (t + 1)", late), {.instance = "noise=additive"}).witness.value().t == 6);
  const ClaimResult partly =
      claim_of(about_batch("10^t", "E(norm(v')^2) <= sigma^2"), {.instance = "noise=additive"}, {.steps = 6});
  CHECK_THAT(partly.evidence,
             Catch::Contains("4 steps on 1 problem; 2 steps left out") && Catch::Contains("up to t = 3"));
}
