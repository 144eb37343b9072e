#include <catch2/catch.hpp>

#include "halpern/methods/ask_tell.hpp"
#include "tests/adaptive/sampled_problems.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

constexpr Index features = 5;

/// Feature j has the mean 3 and the deviation 1, in a unit of its own. The true weights are 1 in those units.
struct LinearModel {
  double (*slope)(double misfit);
  double unit_ratio = 1;
  double (*factor)(Random&) = [](Random&) { return 1.0; };

  [[nodiscard]] double unit(Index j) const { return std::pow(unit_ratio, static_cast<double>(j - 2)); }

  void operator()(const Vector<double>& w, Random& random, Vector<double>& estimate) const {
    constexpr int batch = 8;
    const double weight = factor(random) / batch;
    Vector<double> row(features);
    estimate.setZero();
    for (int k = 0; k < batch && weight != 0; ++k) {
      double target = random.normal();
      for (Index j = 0; j < features; ++j) {
        row[j] = (3 + random.normal()) * unit(j);
        target += row[j] / unit(j);
      }
      estimate += weight * slope(row.dot(w) - target) * row;
    }
  }

  /// The largest error of a weight, in the worst of a few seeds.
  [[nodiscard]] double error(Steps steps) const {
    double worst = 0;
    for (std::uint64_t seed = 0; seed < 2; ++seed) {
      const Result<double> result = solve(SampledProblem<double>(*this, prox::free<double>(features)),
                                          {.limits = {.steps = steps}, .seed = seed});
      CHECK(result.notes.empty());
      for (Index j = 0; j < features; ++j) worst = std::max(worst, std::abs(result.point[j] * unit(j) - 1));
    }
    return worst;
  }
};

double squared_loss(double misfit) { return misfit; }
double absolute_loss(double misfit) { return misfit > 0 ? 1 : -1; }

bool has_note(const Result<double>& result, std::string_view text) {
  return std::ranges::any_of(result.notes, [&](const std::string& note) { return note.find(text) != note.npos; });
}

Result<double> solved(const SampledProblem<double>::Estimator& estimator, SolveOptions options, Steps steps = 2000) {
  options.limits.steps = steps;
  return solve(SampledProblem<double>(estimator, prox::free<double>(2)), options);
}

}  // namespace

// From 3000 batches of 8, least squares itself errs by about 0.006 in each weight.
TEST_CASE("kinks and raw features cost adaptive little") {
  for (const auto loss : {squared_loss, absolute_loss}) {
    for (const double unit_ratio : {1.0, 30.0}) CHECK(LinearModel{loss, unit_ratio}.error(3000) < 0.03);
  }
}

TEST_CASE("a kink at the solution itself does not freeze the other directions") {
  // The gradient of |z − target|²/2 + |z₀ − z₁|. The first two meet at their mean.
  const auto fused = [](const Vector<double>& z, Random& random, Vector<double>& estimate) {
    for (Index i = 0; i < z.size(); ++i) estimate[i] = z[i] - 5 - static_cast<double>(i) + random.normal();
    estimate.head(2) += absolute_loss(z[0] - z[1]) * Vector<double>{{1, -1}};
  };
  const Result<double> result =
      solve(SampledProblem<double>(fused, prox::free<double>(4)), {.limits = {.steps = 5000}});
  CHECK(largest_difference(result.point, Vector<double>{{5.5, 5.5, 7, 8}}) < 0.06);
}

TEST_CASE("an outlier, even as the first sample, or a late start costs adaptive little") {
  const auto at_first = [](Random& random) { return random.key().step == 0 ? 1e8 : 1.0; };
  const auto later = [](Random& random) { return random.key().step == 2500 ? 1e8 : 1.0; };
  const auto beyond_squaring = [](Random& random) { return random.key().step == 700 ? 1e200 : 1.0; };
  const auto late = [](Random& random) { return random.key().step < 1000 ? 0.0 : 1.0; };
  for (const auto factor : {+at_first, +later, +beyond_squaring, +late})
    CHECK(LinearModel{squared_loss, 1, factor}.error(3000) < 0.03);
}

TEST_CASE("rare samples keep their weight beside a penalty, and beside small ones that are frequent") {
  // G(z) = (z − 3)/50, and the other term has the slope 1/50 at z = 2.
  const auto rare = [](double decay) {
    return [=](const Vector<double>& z, Random& random, Vector<double>& estimate) {
      estimate[0] = decay * z[0] + (random.index(50) == 0 ? z[0] - 3 : 0);
    };
  };
  const SolveOptions options{.limits = {.steps = 50'000}};
  CHECK(solve(SampledProblem<double>(rare(0), prox::l1(1, 0.02)), options).point[0] == Approx(2).margin(0.1));
  const SampledProblem<double> decaying(rare(0.01), prox::free<double>(1), Vector<double>::Ones(1));
  CHECK(solve(decaying, options).point[0] == Approx(2).margin(0.1));
}

TEST_CASE("without noise the average does not hold a rotation back") {
  const auto rotation = [](const Vector<double>& z, Random&, Vector<double>& g) { g << z[1] - 2, 1 - z[0]; };
  const Result<double> result = solved(rotation, {}, 5000);
  CHECK(std::hypot(result.point[0] - 1, result.point[1] - 2) < 1e-6);
  CHECK(result.notes.empty());
}

TEST_CASE("the average lies exactly on the solution's face, and the last iterate is beside it") {
  const Vector<double> target{{2, 0.1, -1, 0.3, 1, 1, -1}};
  const auto noisy = [&](const Vector<double>& z, Random& random, Vector<double>& estimate) {
    for (Index i = 0; i < z.size(); ++i) estimate[i] = z[i] - target[i] + random.normal();
  };
  const SampledProblem<double> problem(
      noisy, prox::product<double>({prox::l1(2, 0.5), prox::nonnegative<double>(2), prox::simplex<double>(3)}));
  const Result<double> result = solve(problem, {.limits = {.steps = 5000}});
  CHECK(largest_difference(result.point, Vector<double>{{1.5, 0, 0, 0.3, 0.5, 0.5, 0}}) < 0.05);
  CHECK((result.point.array() == 0).count() == 3);
  CHECK(problem.regularizer().contains(view(result.point)));

  const auto oracle = problem.oracle(OracleKind::uniform);
  Adaptive<double> stepper(*oracle);
  while (stepper.steps() < 5000) stepper.step({.key = {.step = stepper.steps()}});
  CHECK(stepper.point() == result.last_iterate);
  CHECK(result.last_iterate != result.point);
}

TEST_CASE("the library's own samples of a rare feature do not blow a run up") {
  Matrix<double> data = random_payoff<double>(1000, 3);
  data.col(2).setConstant(-0.045);
  data(0, 2) = data(1, 2) = 22;
  const RobustLeastSquares<double> regression(data, data.rowwise().sum() + random_vector(1000, 1) / 10,
                                              {.x_radius = infinity<double>()});
  Matrix<double> one_stiff = Matrix<double>::Identity(60, 60);
  one_stiff(0, 0) = 100;
  const AffineProblem<double> affine(one_stiff, random_vector(60, 1), prox::free<double>(60));
  for (const Problem<double>* problem : std::array<const Problem<double>*, 2>{&regression, &affine}) {
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      const SolveOptions options{.method = Method::adaptive, .limits = {.steps = 20'000}, .seed = seed};
      CHECK(*solve(*problem, options).residual < residual(*problem, problem->start()));
    }
  }
}

TEST_CASE("a game whose first samples are all 0 is still solved") {
  Matrix<double> payoff = Matrix<double>::Zero(400, 400);
  payoff(0, 0) = 1;
  const MatrixGame<double> game(payoff);
  const Result<double> result = solve(game, {.method = Method::adaptive, .limits = {.steps = 20'000}});
  CHECK(*result.gap < *gap(game, game.start()) / 10);
}

TEST_CASE("samples without spread give no bound, and never converge") {
  SolveOptions options{.limits = {.tolerance = Rational(1, 100)}};
  const auto never = [](const Vector<double>& z, Random& random, Vector<double>& estimate) {
    estimate = random.index(1'000'000'000) == 0 ? Vector<double>(1e9 * (z.array() - 5)) : Vector<double>(z / 1e6);
  };
  for (const auto& estimator :
       {SampledProblem<double>::Estimator(never), each_coordinate([](double z) { return z - 1; }, 0)}) {
    const Result<double> result = solved(estimator, options);
    CHECK(result.status == Status::step_limit);
    CHECK_FALSE(result.confidence->residual);
    CHECK(has_note(result, "nearly all the same"));
  }
  CHECK(solve(SampledProblem<double>(never, prox::free<double>(1)), options).steps == 100'000);
}

TEST_CASE("a run that has stalled or moved away says so") {
  CHECK(has_note(solved(each_coordinate([](double) { return 0.0; }, 0), {}), "stalled"));
  const auto sgda = [](const Rational& H) { return SolveOptions{.method = Method::sgda, .schedule = {.H = H}}; };
  const auto shifted = each_coordinate([](double z) { return z - 5; }, 1);
  CHECK(solved(shifted, sgda(1)).notes.empty());
  CHECK(has_note(solved(shifted, sgda(10'000)), "stalled"));
  CHECK(has_note(solved(each_coordinate([](double z) { return -z - 1; }, 0.1), sgda(10)), "moved away"));

  // An average is near the solution's face, and not on it.
  const SolveOptions averaged{.method = Method::sgda_average, .schedule = {.H = 1}, .limits = {.steps = 5000}};
  const Result<double> in_box = solve(SampledProblem<double>(shifted, prox::box(2, -4.0, 4.0)), averaged);
  CHECK((in_box.notes.empty() && *in_box.residual_estimate < 0.1));

  const AffineProblem<double> rotation(Matrix<double>{{0, 1}, {-1, 0}}, Vector<double>{{1, 1}});
  SolveOptions options = sgda(1);
  options.limits.steps = 2000;
  options.oracle = OracleKind::exact;
  CHECK(has_note(solve(rotation, options), "moved away"));
  options.schedule.H = 10'000;
  CHECK(has_note(solve(rotation, options), "stalled"));
}

TEST_CASE("randomness from outside the sample is named, and withdraws a guarantee") {
  Random outside({.seed = 7});
  const auto careless = [&](const Vector<double>& z, Random&, Vector<double>& estimate) {
    for (Index i = 0; i < z.size(); ++i) estimate[i] = z[i] - 1 + outside.normal();
  };
  const Result<double> result = solved(careless, {});
  CHECK(has_note(result, "randomness is not shared"));
  CHECK(largest_difference(result.point, Vector<double>::Ones(2).eval()) < 0.15);

  const CustomProblem<double> problem([](const Vector<double>& z, Vector<double>& g) { g = z.array() - 1; }, 1,
                                      prox::free<double>(2));
  const SolveOptions storm{.method = Method::storm, .limits = {.steps = 50}};
  CHECK(solve(CustomOracle<double>(problem, each_coordinate([](double z) { return z - 1; }, 1), {0, 2, 1}), storm)
            .guarantee);
  const Result<double> withdrawn = solve(CustomOracle<double>(problem, careless, {0, 2, 1}), storm);
  CHECK((!withdrawn.guarantee && has_note(withdrawn, "randomness is not shared")));

  // It may also begin late.
  AskTell<double> loop(prox::free<double>(1));
  while (loop.steps() < 300) {
    const auto [current, previous] = loop.ask();
    const double noise = outside.normal();
    loop.tell(current.array() + noise, previous.array() + (loop.steps() < 200 ? noise : outside.normal()));
    CHECK(loop.notes().empty() == (loop.steps() <= 256));
  }
}
