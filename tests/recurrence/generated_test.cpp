#include "tests/recurrence/generated.hpp"
#include "certify/campaign/instance_search.hpp"
#include "certify/campaign/planted.hpp"
#include "certify/own/odometer.hpp"

namespace halpern::testing::generated {
namespace {

using detail::claims::Instance, detail::claims::NoiseKind;

Instance any_problem(const ProblemClass& problems, NoiseKind noise) {
  Instance instance = detail::claims::numbered_instance(below(1 << 30), 0, 1 + below(3));
  instance.noise = noise;
  instance.scale = 1;
  return within(problems, instance);
}

Point seeded_run(const MethodFile& file, Steps steps, const Oracle<double>& oracle, RandomKey key) {
  return file.after(steps, oracle, [&](const Point& z) {
    const Sample sample = oracle.draw(key, z);
    ++key.step;
    return sample;
  });
}

}  // namespace

TEST_CASE("property: a generated file runs as it reads, and resumes with the same bits") {
  const std::string found = objection(200, [] {
    const MethodFile file;
    RC_LOG() << file.text();
    const ProblemClass problems{.L = 1};
    const auto planted = detail::claims::plant<double>(any_problem(problems, NoiseKind::gaussian), problems);
    const Oracle<double>& oracle = *planted.oracle;
    const SolveOptions options{.seed = 5, .replica = 1, .own_method = method_from_text(file.text())};
    const auto run = make_run(oracle, options, plan(oracle, options));
    const auto resumed = make_run(oracle, options, plan(oracle, options));
    run->advance(below(6));
    resumed->restore(run->state());
    for (Run<double>* each : {run.get(), resumed.get()}) each->advance(6 - each->steps());
    const Point expected = seeded_run(file, 6, oracle, {5, 1});
    RC_ASSERT(largest_difference(run->point(), expected) <= 1e-10 * (1 + expected.norm()));
    RC_ASSERT(largest_difference(run->point(), resumed->point()) == 0.0);
    RC_ASSERT(run->oracle_calls() == resumed->oracle_calls());
  });
  INFO(found);
  CHECK(found.empty());
}

TEST_CASE("property: a generated file's claim is about the run that it describes") {
  const std::string found = objection(60, [] {
    const MethodFile file;
    RC_LOG() << file.text();
    const MethodDefinition method =
        method_from_text(file.text() + "claim size: 1 + norm(z') <= 0 / (4 - t) + max(0, 4 - t) * 1e300");
    const ProblemClass problems{.L = 1};
    const Instance instance =
        any_problem(problems, method.info().draws_samples ? NoiseKind::multiplicative : NoiseKind::none);
    const auto planted = detail::claims::plant<double>(instance, problems);
    const ClaimResult result =
        test_claims(method, {.steps = 6}, {.instance = to_text(instance), .problem_class = problems}).front();
    // The right side is huge before t = 4, no number at 4, and then 0.
    RC_ASSERT(result.verdict == Verdict::refuted);
    RC_ASSERT(result.witness->t == 5);
    const double expected = 1 + seeded_run(file, 6, *planted.oracle, {instance.seed}).norm();
    RC_ASSERT(abs(std::stod(result.witness->left) - expected) <= 1e-6 * expected);
  });
  INFO(found);
  CHECK(found.empty());
}

TEST_CASE("property: no random problem exceeds a generated file's bound") {
  double tightest = 0;
  const std::string found = objection(120, [&] {
    const MethodFile file;
    RC_LOG() << file.text();
    const MethodDefinition method = method_from_text(file.text());
    const ProblemClass problems{1, Rational(below(2), 4), Rational(below(3) - 1, 4), below(4) == 0};
    const bool noisy = method.info().draws_samples;
    const Instance instance = any_problem(
        problems, noisy ? (below(2) == 0 ? NoiseKind::additive : NoiseKind::multiplicative) : NoiseKind::none);
    RC_LOG() << to_text(instance);
    const auto planted = detail::claims::plant<double>(instance, problems);
    const Problem<double>& problem = *planted.problem;
    const double D = (problem.start() - planted.solution).norm();
    RC_PRE(D > 1e-6);
    const Steps steps = noisy ? 1 + below(2) : below(8) == 0 ? 26 : 1 + below(5);
    const auto [L, B, sigma, Lambda] = planted.oracle->constants();
    const bool tangent = below(2) == 0;
    const HorizonBound bound = bound_at(method, {.steps = steps,
                                                 .constants = {1, B, sigma, *Lambda, D},
                                                 .mu = problems.mu,
                                                 .rho = problems.rho,
                                                 .unconstrained = problems.unconstrained,
                                                 .measure = tangent ? ErrorMeasure::tangent : ErrorMeasure::residual});
    RC_LOG() << bound.reason;
    RC_ASSERT(bound.verdict == Verdict::proved);

    double mean_square = 0;
    detail::claims::Odometer odometer;
    do {
      double probability = 1;
      const Point z = file.after(steps, *planted.oracle, [&](const Point& at) {
        const auto outcomes = planted.oracle->outcomes(at);
        const Outcome<double>& chosen = outcomes[odometer.choose(outcomes.size())];
        probability *= chosen.probability;
        return chosen.sample;
      });
      mean_square += probability * square(tangent ? tangent_residual(problem, z).value() : residual(problem, z));
    } while (odometer.advance());
    RC_ASSERT(sqrt(mean_square) <= bound.bound->get_d() + 1e-10);
    tightest = std::max(tightest, sqrt(mean_square) / bound.bound->get_d());
  });
  INFO(found);
  CHECK(found.empty());
  CHECK(tightest > 0.9);  // or the property would say little
}

}  // namespace halpern::testing::generated
