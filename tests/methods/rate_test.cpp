#include <catch2/catch.hpp>

#include "tests/support/problems.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

/// The slope of log rms residual against log t, from t = 300 to 30000. Each end must be within the guarantee.
double measured_slope(const Oracle<double>& oracle, Method method, const ScheduleOptions& schedule, double distance) {
  constexpr int replicas = 60;
  constexpr std::array<Steps, 2> times{300, 30000};
  const Result<double> planned = plan(oracle, {.method = method, .schedule = schedule, .constants = {.D = distance}});
  std::array<double, 2> mean_square{};
  for (std::uint32_t replica = 0; replica < replicas; ++replica) {
    const auto run = make_run(method, oracle, *planned.schedule, {.replica = replica});
    for (const int end : {0, 1}) {
      run->advance(times[end] - run->steps());
      mean_square[end] += square(residual(oracle.problem(), run->point())) / replicas;
    }
  }
  for (const int end : {0, 1}) {
    if (planned.guarantee) CHECK(sqrt(mean_square[end]) <= *planned.guarantee->bound(times[end]));
  }
  return log(mean_square[1] / mean_square[0]) / 2 / log(100.0);
}

}  // namespace

TEST_CASE("on a noisy rotation the slopes are -1/4 and -1/2") {
  const AffineProblem<double> problem(rotation(), Vector<double>{{0, 1}});
  const auto oracle = with_noise(problem.oracle(OracleKind::exact), 1.0);
  CHECK(measured_slope(*oracle, Method::single_call, {.kind = ScheduleKind::paper}, 1) == Approx(-0.25).margin(0.04));
  // The paper's H is so large that its rate would only show after 10⁵ steps.
  CHECK(measured_slope(*oracle, Method::storm, {.kind = ScheduleKind::paper, .a = 3, .H = 2}, 1) ==
        Approx(-0.5).margin(0.04));
}

TEST_CASE("on a sampled game the slopes are -1/4 and -1/2") {
  const MatrixGame<double> game(Matrix<double>{{0, -1, 2}, {1, 0, -1}, {-2, 1, 0}});
  const auto oracle = game.oracle(OracleKind::uniform);
  CHECK(measured_slope(*oracle, Method::single_call, {.kind = ScheduleKind::paper, .H = 2}, 1) ==
        Approx(-0.25).margin(0.04));
  CHECK(measured_slope(*oracle, Method::storm, {.kind = ScheduleKind::paper, .a = 3, .H = 4}, 1) ==
        Approx(-0.5).margin(0.04));
}

TEST_CASE("storm reaches its slope on the paper's own schedule") {
  const AffineProblem<double> problem(rotation(), Vector<double>{{0, 1}});
  const auto oracle = with_noise(problem.oracle(OracleKind::exact), 1.0);
  const auto run = make_run(Method::storm, *oracle, paper_schedule(Method::storm, oracle->constants()));
  run->advance(300'000);
  const double early = residual(problem, run->point());
  run->advance(2'700'000);
  CHECK(log(residual(problem, run->point()) / early) / log(10.0) == Approx(-0.5).margin(0.04));
}
