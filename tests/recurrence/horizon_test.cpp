#include "certify/horizon/scaled_program.hpp"
#include "certify/own/test_claims.hpp"
#include "certify/schedule/plane_moments.hpp"
#include "tests/recurrence/helpers.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

double proved_bound(const MethodDefinition& method, const HorizonQuery& query) {
  const HorizonBound found = bound_at(method, query);
  INFO(found.reason);
  REQUIRE(found.verdict == Verdict::proved);
  CHECK(found.attained.value().error <= found.bound->get_d());
  return found.bound->get_d();
}

void check_tight(double bound, double truth, double excess) {
  CHECK(bound >= truth);
  CHECK(bound <= truth * (1 + excess));
}

}  // namespace

TEST_CASE("bounds agree with known worst cases, in one program and in a chain") {
  const Steps steps = GENERATE(2, 6, 402);
  const double excess = steps <= 24 ? 1e-6 : 1e-3;
  const auto T = static_cast<double>(steps);
  // Lee and Kim's 2 L D / T, which a rotation attains at these T.
  check_tight(proved_bound(example_method("fast_extragradient"), {.steps = steps}), 2 / T, excess);
  const double comonotone = proved_bound(example_method("comonotone_extragradient"),
                                         {.steps = steps, .rho = Rational(-1, 5), .unconstrained = true});
  CHECK(comonotone <= 2 / (0.6 * T) * (1 + excess));
  // A gradient step on mu I plus a rotation.
  const MethodDefinition descent = method_from_text(with_step("z = z - mu * G(z)"));
  check_tight(proved_bound(descent, {.steps = steps, .mu = Rational(1, 5), .unconstrained = true}), pow(0.96, T / 2),
              excess);
  // The mean of fresh batches, where G is the identity.
  const MethodDefinition mean = method_from_text(with_step("z = z - sample(z, batch = 4) / (t + 1)"));
  check_tight(proved_bound(mean, {.steps = steps, .constants = {.sigma = 3}, .mu = 1, .unconstrained = true}),
              1.5 / sqrt(T), 1e-2);
}

TEST_CASE("a bound has the units of its constants") {
  const MethodDefinition storm = example_method("storm");
  const Steps steps = GENERATE(3, 40);
  const double plain = proved_bound(storm, {.steps = steps, .constants = {.B = 2, .sigma = 1, .Lambda = 3}});
  for (const auto& [slope, length] : {std::pair{"1e12", "1e-20"}, {"1e-9", "1e15"}}) {
    const Rational L = parse_rational(slope);
    const Rational D = parse_rational(length);
    const StatedConstants scaled{L, Rational(2 * L), Rational(L * D), Rational(3 * L), D};
    CHECK(proved_bound(storm, {.steps = steps, .constants = scaled}) / Rational(L * D).get_d() ==
          Approx(plain).epsilon(1e-3));
  }
}

TEST_CASE("the error that is called attained is that of the problem that is described") {
  for (const auto& [name, method] : {std::pair{"storm", Method::storm}, {"single_call", Method::single_call}}) {
    const HorizonBound found =
        bound_at(example_method(name),
                 {.steps = 7, .constants = {.B = 7, .sigma = 2, .Lambda = 5, .D = 3}, .unconstrained = true});
    const AttainedError& attained = found.attained.value();
    Parameters<double> values = found.parameters;
    detail::PlaneMoments moments(
        method, {std::polar(attained.gain, attained.degrees * std::acos(-1.0) / 180), attained.B, 2, 3},
        {values["a"], values["c"], values["H"], values["power"]});
    for (int t = 0; t < 7; ++t) moments.step();
    CHECK(attained.error == Approx(moments.rms_residual()).epsilon(1e-10));
    CHECK(attained.gain <= 1);
    CHECK((method == Method::single_call || hypot(attained.gain, attained.B) <= 5 * (1 + 1e-12)));
  }
}

TEST_CASE("the checker refuses multipliers that prove nothing") {
  using namespace detail::horizon;
  const MethodDefinition storm = example_method("storm");
  const Question question{&detail::file_of(storm), {}, {1, 1, 1, 1, 1, 0, 0}, 4, true};
  const Layout layout = GENERATE(Layout{4}, Layout{1}, Layout{2, true, true});
  const ScaledProgram program(question, layout);
  const std::vector<StageMultipliers> sound =
      program.in_stages_terms(detail::semidefinite::solve(program.blocks(), {}));
  REQUIRE(checked_bound(question, layout, sound));

  const auto passes_after = [&](const std::function<void(std::vector<StageMultipliers>&)>& change) {
    std::vector<StageMultipliers> changed = sound;
    change(changed);
    return checked_bound(question, layout, changed).has_value();
  };
  // The first multiplier is that of ‖z₀ − z*‖ ≤ D, so a smaller one would give a smaller bound.
  CHECK(!passes_after([](auto& all) { all.front().constraints.front() *= 0.999; }));
  CHECK(!passes_after([](auto& all) { all.front().orthogonal.back() += 1; }));
  CHECK(!passes_after([](auto& all) { all.back().constraints.back() = std::numeric_limits<double>::quiet_NaN(); }));
  CHECK(!passes_after([](auto& all) { *std::ranges::min_element(all.front().constraints) = -1e-30; }));
  if (sound.size() > 1) CHECK(!passes_after([](auto& all) { all.front().passed[1][0] += 0.01; }));

  Question harder = question;
  harder.setting.Lambda = Rational(101, 100);
  CHECK(!checked_bound(harder, layout, sound));
  harder = question;
  harder.given = {{"H", Rational(116, 100)}};
  CHECK(!checked_bound(harder, layout, sound));
}

TEST_CASE("a method that depends on where the solution is, or on G there, gets no bound") {
  const auto [step, cause] = GENERATE(table<std::string, std::string>({
      {"z = prox(0.9 * z - G(z), 1)", "add up to 0.9"},
      {"z = prox((1 - 1e-40) * z - G(z), 1)", "not shown to be exactly 1"},
      {"b = 1 / sqrt(t + 2)\nz = prox((1 - b) * z + z0 / sqrt(t + 2 + 1e-70) - G(z), 1)", "not shown to be exactly 1"},
      {"z = prox(z - G(z) / 2, 1)", "balance the prox steps"},
      {"z = z - G(z)", "--unconstrained"},
      {"z = (z + prox(z - G(z), 1)) / 2", "--measure residual"},
  }));
  const HorizonBound found = bound_at(method_from_text(with_step(step)), {.steps = 3});
  CHECK(found.verdict == Verdict::undecided);
  CHECK(!found.bound);
  CHECK_THAT(found.reason, Catch::Contains(cause));
}

TEST_CASE("irrational and piecewise coefficients are bounded exactly") {
  const std::string step =
      GENERATE(as<std::string>(),
               "w = log(t + 2)\nz = prox(w / (1 + w) * z + z0 / (1 + w) - G(z) * (t + 2)^(-1/2), 1 / sqrt(t + 2))",
               "b = min(1, 1 / t)\ne = max(1 / 4, 2^(-t / 3))\nz = prox(z + b * (z0 - z) - e * G(z), e)",
               "e = 1 / (t + 1)^sqrt(0.3)\nz = prox((1 - e) * z + e * (z0 - G(z)), e)");
  const HorizonBound found = bound_at(method_from_text(with_step(step)), {.steps = 5});
  INFO(found.reason);
  CHECK(found.bound.value().get_d() == Approx(found.estimate.value()).epsilon(1e-6));
}

TEST_CASE("a method that blows up gets an answer, and a start at the solution the bound 0") {
  const HorizonBound blown = bound_at(method_from_text(with_step("z = prox(z - 9 * G(z), 9)")), {.steps = 500});
  CHECK(blown.verdict == Verdict::undecided);
  CHECK(isinf(blown.attained.value().error));
  CHECK(proved_bound(example_method("storm"), {.steps = 30, .constants = {.B = 1, .D = 0}}) == 0);
  // The noise takes three steps to reach z.
  const MethodDefinition delayed =
      method_from_text("start\nz = z0\nu = 0\nv = 0\nstep\nz = z - u\nu = v\nv = sample(z) / 9");
  const auto at = [&](Steps steps) {
    return proved_bound(delayed, {.steps = steps, .constants = {.sigma = 1, .D = 0}, .unconstrained = true});
  };
  CHECK(at(2) == 0);
  CHECK(at(3) == Approx(1.0 / 9));
}

TEST_CASE("a bound does not depend on the threads") {
  for (const Steps steps : {10, 300}) {
    const auto with = [&](int threads) {
      return bound_at(example_method("anchored"), {.steps = steps, .threads = threads}).estimate;
    };
    CHECK(with(1).value() == with(3).value());
  }
}

TEST_CASE("a bound holds for the batch that a run takes") {
  // From t = 49 on, a run takes this as 1.
  const MethodDefinition method = method_from_text(with_step("z = z - sample(z, batch = 1 + 0.5^t)"));
  CHECK(proved_bound(method,
                     {.steps = 60, .constants = {.sigma = 1}, .mu = Rational(99, 100), .unconstrained = true}) >= 1);
}

TEST_CASE("a class of one operator gets a bound") {
  const MethodDefinition method =
      method_from_text("start\nz = z0\nx = z0\nstep\nz = prox(x - G(x), 1)\nx = z + (z0 - z) / (t + 2)");
  CHECK(proved_bound(method, {.steps = 1, .mu = 1}) < 0.01);
}

TEST_CASE("a chain keeps the rate of a method that never evaluates G at z") {
  const MethodDefinition past =
      method_from_text("start\nz = z0\nh = z0\nstep\nh = prox(z - G(h) / 3, 1 / 3)\nz = prox(z - G(h) / 3, 1 / 3)");
  const HorizonBound found = bound_at(past, {.steps = 97});
  CHECK(found.cycles);
  CHECK(found.bound.value().get_d() < 1.5 * found.attained.value().error);
}
