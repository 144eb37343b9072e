#include "claims/watch/confidence.hpp"
#include "claims/watch/expectation.hpp"
#include "tests/claims/helpers.hpp"

namespace halpern::detail::claims {
namespace {

template <Scalar T>
Approx<T> formula(const Approx<T>& x, const Approx<T>& y) {
  return max(sqrt(abs(x * x - y * y)) / (x + 3 * y), (x - y) / 7);
}

TEST_CASE("an Approx encloses the exact result for any inputs within their errors") {
  const Precision bits(300);
  Random random({});
  int escaped = 0;
  for (int k = 0; k < 2000; ++k) {
    const double x = random_magnitude(random, -20, 20);
    const double y = x * (1 + random_magnitude(random, -52, 2));
    const double error = k % 2 == 0 ? 0 : x * random_magnitude(random, -60, -3);
    const Approx<double> computed = formula<double>({x, error}, y);
    const BigFloat exact = formula<BigFloat>({x + BigFloat(error) * random.uniform(-1, 1), 0}, y).value;
    escaped += abs(exact - computed.value) > computed.error;
  }
  CHECK(escaped == 0);
}

TEST_CASE("the confidence bound keeps its risk on a tail with no variance, and is useful on a light one") {
  Random random({});
  std::vector<double> samples(50);
  int too_high = 0;
  for (int k = 0; k < 4000; ++k) {
    for (double& x : samples) x = pow(1 - random.uniform(), -2.0 / 3);  // Pareto, of mean 3
    too_high += lower_confidence_bound(samples, 0.01) > 3;
  }
  CHECK(too_high <= 40);

  samples.resize(20'000);
  for (double& x : samples) x = square(random.normal());
  CHECK(lower_confidence_bound(samples) == ::Approx(0.92).margin(0.05));
  samples[0] = infinity<double>();
  CHECK(isnan(lower_confidence_bound(samples)));
}

TEST_CASE("the test of a mean keeps its risk") {
  Random random({});
  std::vector<double> samples(100);
  int alarms = 0;
  for (int k = 0; k < 4000; ++k) {
    for (double& x : samples) x = random.index(101) == 0 ? 10 : -0.1;  // mean 0, variance 1
    const MeanTest test = test_mean(samples, 1, 0.05);
    alarms += test.mean > test.by_chance;
  }
  CHECK(alarms <= 200);
}

TEST_CASE("the sample tree gives the expectation that a rotation has in closed form, and the replicas stay below it") {
  // There E‖z − z̄‖² follows m ← ((1 − β)² + η²) m + η² exactly.
  const Planted<double> planted = plant<double>({.noise = NoiseKind::additive});
  const Trial<double> trial(
      {.oracle = planted.oracle.get(), .constants = planted.oracle->constants(), .effort = {.replicas = 4000}});
  const Schedule<double> schedule{.a = 2, .H = 1, .power = 0.75};
  const auto reference = trial.make_stepper(Method::anchored, schedule);
  double expected = 0;
  const auto visit = [&](Steps t, const std::vector<Path<double>>& paths, Basis basis) {
    for (Steps k = reference->steps(); k < t; ++k, reference->step({})) {
      expected = (square(1 - schedule.beta(k)) + square(schedule.eta(k))) * expected + square(schedule.eta(k));
    }
    Mean<double> mean(basis);
    for (const Path<double>& path : paths) {
      mean.add(path.probability, square(length(minus(path.stepper->point(), reference->point()))));
    }
    CHECK(basis == (t <= 8 ? Basis::sample_tree : Basis::monte_carlo));
    const double ratio = mean.result().value / expected;
    CHECK((t <= 8 ? abs(ratio - 1) < 1e-13 : ratio > 0.7 && ratio < 1));
    return true;
  };
  for_each_generation(trial, *trial.make_stepper(Method::single_call, schedule), false, visit);
  CHECK(reference->steps() == 100);
}

}  // namespace
}  // namespace halpern::detail::claims
