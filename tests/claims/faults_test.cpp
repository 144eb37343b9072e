#include "tests/claims/faults.hpp"
#include "halpern/problems/custom.hpp"
#include "halpern/prox/prox.hpp"
#include "tests/claims/helpers.hpp"

namespace halpern::testing {
namespace {

using Catch::VectorContains;
using detail::claims::parse_instance;

std::vector<std::string> refuted_with(Fault fault, Method faulty_method, const char* instance) {
  const SubjectSource source = both([=]<Scalar T>() {
    Subject<T> subject = planted_subject<T>(parse_instance(instance));
    subject.stepper = [=](Method method, const Oracle<T>& oracle, const Schedule<T>& schedule) {
      const bool faulty = faulty_method == Method::automatic || method == faulty_method;
      return faulty ? std::make_unique<FaultyStepper<T>>(fault, method, oracle, schedule) : nullptr;
    };
    return subject;
  });
  return with_verdict(certify_problem(source, {.claims = claim_names(), .steps = 40}).claims, Verdict::refuted);
}

constexpr const char* noisy_rotation = "operator=rotation,noise=additive,sigma=0.1";

TEST_CASE("the stepper that carries the faults passes without one") {
  CHECK(refuted_with(Fault::none, Method::automatic, noisy_rotation).empty());
}

TEST_CASE("a fault in the line that all methods share is caught") {
  const auto [fault, by] = GENERATE(table<Fault, std::string>({{Fault::no_anchor, "boundedness"},
                                                               {Fault::anchor_at_origin, "boundedness-step"},
                                                               {Fault::anchor_at_last_iterate, "increment"},
                                                               {Fault::late_schedule, "tracking-step"},
                                                               {Fault::early_schedule, "tracking-step"},
                                                               {Fault::late_beta, "tracking-step"},
                                                               {Fault::late_eta, "sharp-mapping"}}));
  CAPTURE(fault);
  CHECK_THAT(refuted_with(fault, Method::automatic, noisy_rotation), VectorContains(by));
}

TEST_CASE("a fault in one method alone is caught") {
  const Method method = GENERATE(Method::anchored, Method::single_call, Method::storm);
  const Fault fault = GENERATE(Fault::no_anchor, Fault::anchor_at_last_iterate, Fault::late_schedule);
  CAPTURE(name_of(method), fault);
  CHECK(!refuted_with(fault, method, noisy_rotation).empty());
}

TEST_CASE("a fault in storm's estimator is caught") {
  const auto [fault, by] = GENERATE(table<Fault, std::string>({{Fault::independent_samples, "storm-estimator"},
                                                               {Fault::wrong_sign, "storm-noise"},
                                                               {Fault::late_alpha, "sharp-storm-estimator"}}));
  CAPTURE(fault);
  CHECK_THAT(refuted_with(fault, Method::storm, "operator=rotation,noise=additive,sigma=100"), VectorContains(by));
}

/// The assumption is refuted, so is the lemma, and no lemma on the methods is said to hold.
void check_caught(const SubjectSource& source, const std::string& assumption, const std::string& lemma) {
  const std::vector<ClaimResult> claims = certify_problem(source, {.steps = 40}).claims;
  CHECK_THAT(with_verdict(claims, Verdict::refuted), VectorContains(assumption) && VectorContains(lemma));
  CHECK(named(claims, "single-call-rate").verdict != Verdict::holds);
}

TEST_CASE("a biased oracle is caught") {
  check_caught(both([]<Scalar T>() {
                 Subject<T> subject = planted_subject<T>(parse_instance(noisy_rotation));
                 subject.oracle = std::make_shared<BiasedOracle<T>>(subject.oracle, 1);
                 return subject;
               }),
               "unbiased", "sharp-storm-estimator");
}

/// G(z) = (tilt z₁ + z₂, tilt z₂ − z₁), whose solution is 0.
template <Scalar T>
Subject<T> tilted_rotation(double tilt, double stated_L, const Prox<T>& regularizer = prox::free<T>(2)) {
  const auto G = [=](const Vector<T>& z, Vector<T>& value) {
    value[0] = tilt * z[0] + z[1];
    value[1] = tilt * z[1] - z[0];
  };
  return {.problem = std::make_shared<CustomProblem<T>>(G, stated_L, regularizer, vector_of<T>({1, 0})),
          .solution = vector_of<T>({0, 0})};
}

TEST_CASE("an understated L is caught") {
  check_caught(both([]<Scalar T>() { return tilted_rotation<T>(0, 0.999); }), "lipschitz", "norm-sum");
}

TEST_CASE("a non-monotone operator is caught") {
  check_caught(both([]<Scalar T>() { return tilted_rotation<T>(-0.01, 1.0001); }), "monotone", "norm-sum");
}

TEST_CASE("an expansive prox is caught") {
  check_caught(both([]<Scalar T>() {
                 return tilted_rotation<T>(0, 1, prox::custom<T>(2, [](const T& /*step*/, std::span<T> z) {
                                             for (T& value : z) value *= 1.01;
                                           }));
               }),
               "prox-nonexpansive", "mapping-lipschitz");
}

}  // namespace
}  // namespace halpern::testing
