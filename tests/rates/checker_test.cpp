#include "certify/own/test_claims.hpp"
#include "certify/rates/checker/check_rate.hpp"
#include "certify/rates/checker/nonnegative.hpp"
#include "certify/rates/proved_rate.hpp"
#include "tests/recurrence/helpers.hpp"

using namespace halpern;
using namespace halpern::testing;
namespace rates = detail::rates;

namespace {

rates::Quadratic two_by_two(const rates::Laurent& first, const rates::Laurent& off, const rates::Laurent& second) {
  rates::Quadratic matrix(1);
  matrix(0, 0) = first;
  matrix(1, 0) = off;
  matrix(1, 1) = second;
  return matrix;
}

}  // namespace

TEST_CASE("the checker refuses a rate's proof once anything that it rests on is changed") {
  using rates::RateProof, rates::power_of_s;
  using Kind = rates::Fact::Kind;
  const MethodRate found = rate_of(example_method("storm"), {.constants = {.B = 1, .sigma = 1}, .attains = false});
  REQUIRE(found.proof);
  const rates::TimedMethod& method = found.proof->method;
  const auto flaw_after = [&](const std::function<void(RateProof&)>& change) {
    RateProof changed = found.proof->proof;
    change(changed);
    return rates::flaw_in(method, changed).value_or("none");
  };
  const auto first_of = [](RateProof& proof, Kind kind) -> rates::Fact& {
    return *std::ranges::find(proof.step.facts, kind, &rates::Fact::kind);
  };
  CHECK(flaw_after([](RateProof& /*proof*/) {}) == "none");
  CHECK_THAT(flaw_after([](RateProof& proof) { proof.constant *= Rational(999, 1000); }), Catch::Contains("the bound"));
  CHECK(flaw_after([](RateProof& proof) { proof.constant = -proof.constant; }) == "the claim");
  CHECK(flaw_after([](RateProof& proof) { ++proof.order; }) == "the weight");
  CHECK(flaw_after([](RateProof& proof) { proof.weight = proof.weight * Rational(999'999, 1'000'000); }) ==
        "the weight");
  CHECK(flaw_after([](RateProof& proof) { proof.reach *= Rational(99, 100); }) == "the reach of the tail");
  CHECK(flaw_after([](RateProof& proof) { proof.head.pop_back(); }) == "the reach of the tail");
  CHECK(flaw_after([](RateProof& proof) { proof.head[0].invariants[0].constant += Rational(1000); }) ==
        "the step at t = 0");
  CHECK(flaw_after([](RateProof& proof) { proof.head[4].steps[1].of_facts.back() += Rational(100); }) ==
        "the step at t = 5");
  CHECK(flaw_after([](RateProof& proof) { proof.head[4].output.of_facts[0] = Rational(-1e-30); }) ==
        "a multiplier of the bound at t = 5");
  CHECK(flaw_after([](RateProof& proof) { proof.tail.steps[0].of_invariants[2] = power_of_s(2, -1e-30); }) ==
        "a multiplier of the step for large t");
  // This is far below any margin until t is 10¹⁰⁰.
  CHECK(flaw_after([](RateProof& proof) { proof.tail.steps[0].of_facts[0] += power_of_s(1, 1e-60); }) ==
        "the step for large t");
  CHECK(flaw_after([](RateProof& proof) { proof.step.passed[0] = Rational(1, 2) * proof.step.passed[0]; }) != "none");
  CHECK(flaw_after([](RateProof& proof) { proof.layout.state.of_r[0].value = {}; }) != "none");
  CHECK(flaw_after([](RateProof& proof) { proof.starts.pop_back(); }) != "none");
  CHECK(flaw_after([](RateProof& proof) { proof.step.shears.push_back({2, 2, Rational(-1)}); }) != "none");
  const std::string no_fact = "the assumptions do not give this fact";
  CHECK(flaw_after([&](RateProof& proof) {
          rates::Fact& fact = first_of(proof, Kind::orthogonal);
          fact.known = rates::Form::unit(fact.i);
        }) == no_fact);
  CHECK(flaw_after([&](RateProof& proof) { --first_of(proof, Kind::variance).i; }) == no_fact);

  // The proof has no need of L, since Lambda bounds that too.
  for (const auto constant :
       {&rates::Setting::Lambda, &rates::Setting::B, &rates::Setting::sigma, &rates::Setting::D}) {
    rates::Setting harder = method.setting;
    harder.*constant *= Rational(101, 100);
    CHECK(rates::flaw_in({*method.file, method.parameters, harder}, found.proof->proof));
  }
  rates::Setting not_monotone = method.setting;
  not_monotone.rho = Rational(-1e-30);
  CHECK(rates::flaw_in({*method.file, method.parameters, not_monotone}, found.proof->proof) == no_fact);
  for (const char* name : {"a", "c", "H"}) {
    std::map<std::string, Rational> parameters = method.parameters;
    parameters[name] *= Rational(101, 100);
    CHECK(rates::flaw_in({*method.file, parameters, method.setting}, found.proof->proof));
  }
}

TEST_CASE("a matrix of functions of t is called semidefinite only if it is") {
  using rates::Laurent, rates::power_of_s;
  const Precision precision(192);
  const rates::Clock clock(1, 1, 2);
  const Laurent one(1), s = power_of_s(1), g(rates::Powers{0, 1}, 1);
  const auto holds = [&](const Laurent& first, const Laurent& off, const Laurent& second, int scale, int degree = 12) {
    return is_nonnegative_in(clock, two_by_two(first, off, second), {Rational(1, 4), degree}, {}, {0, scale});
  };
  CHECK(holds(one, s, power_of_s(2, 1.001), 1));
  CHECK(!holds(one, s, power_of_s(2, 0.999), 1));
  CHECK(!holds(one, s, power_of_s(3, 1e9), 1));
  CHECK(!holds(one, Rational(1e-40), {}, 0));
  // It is negative only near s = 1/8.
  CHECK(!holds(one, {}, raised(s - Rational(1, 8), 2) - Rational(1e-20), 0));

  // √(1 + s²) = 1 + s²/2 − s⁴/8 + …
  const Laurent above = one + power_of_s(2, 0.5);
  CHECK(holds(one, {}, above - g, 2));
  CHECK(!holds(one, {}, g - above, 2));
  CHECK(holds(one, {}, g - above + power_of_s(4, 0.125), 3));
  // Only the remainder beyond a short polynomial shows these to be negative.
  CHECK(!holds(one, {}, g - above + Rational(1e-6), 0, 3));
  CHECK(!holds(one, {}, one - power_of_s(30, std::ldexp(1.01, 60)), 0));

  // At t = 3, s = 1/2 and g = √5/2.
  CHECK(is_nonnegative_at(clock, two_by_two(one, g, Rational(1.2500001)), 3));
  CHECK(!is_nonnegative_at(clock, two_by_two(one, g, Rational(1.2499999)), 3));
  CHECK(is_nonnegative_at(clock, two_by_two(one, g * g - s * s - one, {}), 3));
}

TEST_CASE("a method's scalars are written as the functions of t that they are") {
  const auto [formula, value] = GENERATE(table<std::string, std::function<double(double)>>({
      {"t / (t + 2.5)", [](double t) { return t / (t + 2.5); }},
      {"1 / (1 - 1 / (t + 3))", [](double t) { return (t + 3) / (t + 2); }},
      {"sqrt(3 / (2 * t + 5))", [](double t) { return sqrt(3 / (2 * t + 5)); }},
      {"(t + 1)^(-2/3) / (t + 7)^0.5", [](double t) { return pow(t + 1, -2.0 / 3) / sqrt(t + 7); }},
      {"1 / (2 + 3 * sqrt(t + 1))", [](double t) { return 1 / (2 + 3 * sqrt(t + 1)); }},
      {"max(2, 1) / sqrt(t^2 + 4)", [](double t) { return 2 / sqrt(t * t + 4); }},
  }));
  const Precision precision(192);
  const MethodDefinition definition = method_from_text(with_step("c = " + formula + "\nz = c * z"));
  const auto& file = detail::file_of(definition);
  const rates::TimedMethod method(file, {}, {1, 1, 0, 0, 1, 0, 0});
  const rates::Laurent& scalar = method.scalars[file.step.assignments.front().second];
  for (const Steps t : {0, 1, 17, 100'000}) {
    const Rational exact = value(static_cast<double>(t));
    const rates::Laurent margin = Rational(1e-14);
    CHECK(is_nonnegative_at(method.clock, two_by_two(scalar - exact + margin, {}, margin + exact - scalar), t));
  }
}
