#include <catch2/catch.hpp>

#include "tests/support/problems.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {
constexpr Constants<double> all_ones{.L = 1, .B = 1, .sigma = 1, .Lambda = 1};
}

TEST_CASE("the paper's schedules and constants have their worked values") {
  const auto storm = paper_schedule(Method::storm, all_ones);
  CHECK(storm.H == Approx(4 * sqrt(1044.0)).epsilon(1e-15));
  CHECK(*paper_guarantee<double>(Method::storm, storm, all_ones, 1)->constant == Approx(108 * storm.H));
  CHECK(*paper_guarantee<double>(Method::storm, storm, all_ones, 0.1)->constant == Approx(27 * storm.H));

  // The last display in the proof of Theorem 2.1, at a = 2 and H² = 3.
  const auto single = paper_schedule(Method::single_call, all_ones);
  const double bracket = 25.0 * 4 * 3 / 8 * square(3 + 1 / (sqrt(3.0) * pow(2, 0.75))) + 4 / (3 * 1.5) * (1 + 12.5);
  const Guarantee guarantee = *paper_guarantee<double>(Method::single_call, single, all_ones, 1);
  CHECK(*guarantee.bound(15) == Approx(sqrt(bracket) / 2));
  CHECK(guarantee.constant_at_zero + guarantee.constant_per_distance >= *guarantee.constant);
  CHECK_FALSE(guarantee.bound(0));
}

TEST_CASE("parameters outside the theorems get no guarantee from them") {
  auto schedule = paper_schedule(Method::single_call, all_ones);
  const auto covered = [&](Method method) {
    return paper_guarantee<double>(method, schedule, all_ones, 1).has_value();
  };
  CHECK(covered(Method::single_call));
  CHECK_FALSE(covered(Method::storm));
  schedule.H = std::nextafter(schedule.H, 0);
  CHECK_FALSE(covered(Method::single_call));
  schedule = {.a = 1.99, .H = 5, .power = 0.75};
  CHECK_FALSE(covered(Method::single_call));
  schedule = {.a = 2, .H = 5, .power = 0.7};
  CHECK_FALSE(covered(Method::single_call));
}

TEST_CASE("the steps for an accuracy are enough, and hardly more") {
  const MatrixGame<double> game(random_payoff<double>(3, 3));
  for (const Method method : {Method::single_call, Method::storm}) {
    const Guarantee guarantee = *plan(*game.oracle(OracleKind::uniform), {.method = method}).guarantee;
    for (const double accuracy : {1.0, 0.2}) {
      const auto steps = static_cast<Steps>(*guarantee.steps_for(accuracy));
      CHECK(*guarantee.bound(steps) <= accuracy);
      CHECK(*guarantee.bound(steps - 1 - steps / 1000000) > accuracy);
      const auto gap_steps = static_cast<Steps>(*guarantee.steps_for_gap(accuracy));
      CHECK(*guarantee.gap_bound(gap_steps) <= accuracy);
      CHECK(*guarantee.gap_bound(gap_steps - 1 - gap_steps / 1000000) > accuracy);
    }
    CHECK(*guarantee.steps_for(1e-4) / *guarantee.steps_for(1e-3) == Approx(method == Method::storm ? 1e2 : 1e4));
    CHECK_THROWS_AS(guarantee.steps_for(0), InputError);
  }
}

TEST_CASE("without a bound on D the guarantee is a function of D") {
  const AffineProblem<double> problem(rotation(), Vector<double>{{0, 1}});
  const auto oracle = problem.oracle(OracleKind::uniform);
  const Guarantee open = *plan(*oracle, {.method = Method::storm}).guarantee;
  CHECK_FALSE(open.bound(100));
  CHECK(open.constant_per_distance > 0);
  const Guarantee stated = *plan(*oracle, {.method = Method::storm, .constants = {.D = 1}}).guarantee;
  CHECK(stated.bound(100));
  CHECK(stated.uses_stated_constants);
}
