#include <catch2/catch.hpp>

#include <hwy/targets.h>

#include "tests/support/problems.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

template <class Test>
void on_every_instruction_set(Test test) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    INFO(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    test();
  }
  hwy::SetSupportedTargetsForTest(0);
}

/// The paper's two, a general one, one with c below 1 − power, one with α > 1 at first, and one whose products vanish.
template <Scalar T>
std::vector<Schedule<T>> varied_schedules(double H) {
  return {{1, 1, H, 0.5},     {2, 1, H, 0.75},  {6.5, 1.2, H, 0.5},
          {0.7, 0.2, H, 0.6}, {1.5, 4, H, 0.5}, {300, 40, H / 4, 0.5}};
}

/// Equal to the generic stepper up to rounding; and to the bit however it is split, looked at, or saved and restored.
template <Scalar T>
void check_kernel(const Oracle<T>& oracle, double H, Steps steps, double rounding) {
  const RandomKey key{.seed = 0x123456789ABCDEF0, .replica = 3};
  for (const Method method : {Method::single_call, Method::storm, Method::adaptive}) {
    const std::vector<Schedule<T>> estimated_and_fixed{adaptive_schedule<T>(), {6.5, 1.2, H, 0.5}};
    for (const Schedule<T>& schedule : method == Method::adaptive ? estimated_and_fixed : varied_schedules<T>(H)) {
      // Estimated steps are ratios of small differences, which magnify rounding.
      const double tolerance = schedule.H == 0 ? 1e6 * rounding : rounding;
      INFO(name_of(method) << " a = " << schedule.a << " size " << oracle.problem().size());
      const auto generic = make_run(method, oracle, schedule, key, Kernel::generic);
      const auto tuned = make_run(method, oracle, schedule, key);
      REQUIRE(tuned->kernel() != "generic");
      for (Steps count = 1; tuned->steps() < steps; count += 1 + count / 2) {
        generic->advance(count);
        tuned->advance(count);
        REQUIRE(largest_difference(tuned->point(), generic->point()) < tolerance);
      }
      CHECK(tuned->oracle_calls() == generic->oracle_calls());

      const auto first_part = make_run(method, oracle, schedule, key);
      first_part->advance(tuned->steps() / 2 / tuned->state_period() * tuned->state_period());
      const auto resumed = make_run(method, oracle, schedule, key);
      resumed->restore(first_part->state());
      resumed->advance(tuned->steps() - resumed->steps());
      CHECK(largest_difference(resumed->point(), tuned->point()) == 0);

      generic->restore(tuned->state());
      generic->advance(5);
      tuned->advance(5);
      CHECK(largest_difference(tuned->point(), generic->point()) < tolerance);
    }
  }
}

template <Scalar T>
AffineProblem<T> sparse_on_a_box(Index size) {
  Vector<T> lower = Vector<T>::Constant(size, -0.02);
  Vector<T> upper = Vector<T>::Constant(size, 0.05);
  Vector<T> offset = random_vector<T>(size, 1) / 20;
  for (Index i = 0; i < size; ++i) {
    if (i % 5 == 0) upper[i] = infinity<T>();
    if (i % 7 == 0) lower[i] = 0;
    if (i % 14 == 0) upper[i] = 0;
    if (i % 4 == 1) offset[i] = 0;
  }
  return AffineProblem<T>(banded_monotone<T>(size), offset, prox::box(lower, upper));
}

}  // namespace

TEST_CASE("the game kernel equals the generic stepper") {
  on_every_instruction_set([] {
    for (const auto& [rows, columns] : {std::pair{1, 1}, {3, 9}, {18, 19}, {50, 50}, {64, 17}, {65, 2}, {90, 131}}) {
      const MatrixGame<double> game(random_payoff<double>(rows, columns));
      check_kernel(*game.oracle(OracleKind::uniform), 2 * std::max(rows, columns), 600, 1e-12);
    }
    const MatrixGame<double> game(random_payoff<double>(2, 3), RowPlayer::minimizes,
                                  Vector<double>{{1, 0, 0.5, 0.25, 0.25}});
    check_kernel(*game.oracle(OracleKind::weighted), 4, 600, 1e-12);
  });
}

TEST_CASE("a large game takes the same steps before and after its rows are copied") {
  for (const auto& [rows, columns] : {std::pair{401, 403}, {3, 45'000}, {1500, 99}}) {
    const MatrixGame<double> game(random_payoff<double>(rows, columns));
    check_kernel(*game.oracle(OracleKind::uniform), 2 * std::max(rows, columns), rows / 8 + 10, 1e-12);
  }
}

TEST_CASE("predicted thresholds do not drift, and follow a support that changes") {
  const MatrixGame<double> game(random_payoff<double>(21, 23));
  const auto oracle = game.oracle(OracleKind::uniform);
  const Schedule<double> schedule{2, 1, 30, 0.5};
  const auto generic = make_run(Method::storm, *oracle, schedule, {}, Kernel::generic);
  generic->advance(30'000);
  CHECK((generic->point().array() == 0).count() > 5);
  on_every_instruction_set([&] {
    const auto tuned = make_run(Method::storm, *oracle, schedule);
    tuned->advance(30'000);
    CHECK(largest_difference(tuned->point(), generic->point()) < 1e-11);
    CHECK(abs(tuned->point().head(21).sum() - 1) < 4e-15);
  });
}

TEST_CASE("the game kernel stays on the simplex under enormous steps") {
  const MatrixGame<double> game(random_payoff<double>(20, 20));
  const auto oracle = game.oracle(OracleKind::uniform);
  const auto run = make_run<double>(Method::storm, *oracle, {1, 1, 1e-20, 0.5});
  run->advance(500);
  const Vector<double> z = run->point();
  CHECK(game.regularizer().contains(view(z)));
}

TEST_CASE("lazy steps on robust least squares equal dense ones, with most bounds active") {
  const RobustLeastSquares<double> problem(random_payoff<double>(150, 11), 3 * random_vector(150, 1),
                                           {.x_radius = 0.1, .y_radius = 0.002});
  const auto oracle = problem.oracle(OracleKind::uniform);
  on_every_instruction_set([&] { check_kernel(*oracle, 3, 2500, 1e-12); });

  const auto run = make_run<double>(Method::storm, *oracle, {1, 1, 3, 0.5});
  run->advance(2500);
  CHECK(((run->point().tail(150) - problem.target()).array().abs() > 0.00199).count() > 75);
}

TEST_CASE("lazy steps on a sparse affine problem equal dense ones") {
  const AffineProblem<double> problem = sparse_on_a_box<double>(200);
  for (const double H : {10.0, 100.0}) check_kernel(*problem.oracle(OracleKind::uniform), H, 2500, 1e-12);
  check_kernel(*problem.oracle(OracleKind::weighted), 30, 2500, 1e-12);
}

TEST_CASE("the MPFR kernels equal the generic stepper") {
  const Precision bits(200);
  const Matrix<BigFloat> payoff = random_payoff<BigFloat>(2, 3);
  check_kernel(*MatrixGame<BigFloat>(payoff).oracle(OracleKind::uniform), 5, 100, 1e-55);
  const Vector<BigFloat> start = Vector<double>{{1, 0, 0.5, 0.25, 0.25}}.cast<BigFloat>();
  check_kernel(*MatrixGame<BigFloat>(payoff, RowPlayer::minimizes, start).oracle(OracleKind::weighted), 5, 100, 1e-55);
  check_kernel(*sparse_on_a_box<BigFloat>(70).oracle(OracleKind::uniform), 10, 400, 1e-55);
  const RobustLeastSquares<BigFloat> regression(random_payoff<BigFloat>(60, 2), random_vector<BigFloat>(60, 1),
                                                {.y_radius = 0.002});
  check_kernel(*regression.oracle(OracleKind::uniform), 3, 400, 1e-55);
}
