#include <numbers>

#include "certify/schedule/plane_moments.hpp"
#include "halpern/halpern.hpp"
#include "queries.hpp"

using namespace halpern;

namespace {

Schedule<double> schedule_of(const Certificate& certificate) {
  return {certificate.a.get_d(), certificate.c.get_d(), certificate.H.get_d(), certificate.power.get_d()};
}

/// The largest t^rate times the bound that the sharper recursions give, run as they stand, with their true powers.
double largest_of_recursions(const Certificate& certificate, Steps last) {
  const Schedule<double> schedule = schedule_of(certificate);
  const double L = certificate.L.get_d();
  const double Lambda = certificate.Lambda.get_d();
  const double B = certificate.B.get_d();
  const double sigma = certificate.sigma.get_d();
  const double D = certificate.D.get_d();
  const double rate = certificate.rate().get_d();
  const bool storm = certificate.method == Method::storm;
  const auto gamma = [&](Steps n) { return schedule.beta(n) / schedule.eta(n); };
  const auto M = [&](Steps n) { return hypot(1 - schedule.beta(n), schedule.eta(n) * L); };

  double e = storm ? sigma : 0;
  double V = std::hypot(D / schedule.eta(0), L * D, e);
  double T = storm ? 0 : schedule.eta(0) * sigma;
  double largest = 0;
  for (Steps n = 0; n < last; ++n) {
    const double X = M(n) * V + e;
    const double P = hypot(D, X / gamma(n));
    largest =
        std::max(largest, pow(static_cast<double>(n + 1), rate) * (X + gamma(n) * D + std::numbers::sqrt2 * L * T));
    const double alpha = schedule.alpha(n + 1);
    const double N = storm ? (1 - alpha) * Lambda * schedule.eta(n) * V + alpha * hypot(sigma, B * P) : 0;
    V = hypot(M(n) * V + alpha * e + (gamma(n) - gamma(n + 1)) * D, N);
    e = hypot((1 - alpha) * e, N);
    if (!storm) T = hypot(M(n + 1) * T, schedule.eta(n + 1) * hypot(sigma, B * (P + T)));
  }
  return largest;
}

/// PlaneProblem's oracle, with its four samples listed.
class PlaneOracle final : public Oracle<double> {
 public:
  PlaneOracle(const Problem<double>& problem, const detail::PlaneProblem& plane) : Oracle(problem), plane_(plane) {}
  [[nodiscard]] std::string_view name() const override { return "plane"; }
  [[nodiscard]] Constants<double> constants() const override { return {}; }
  void evaluate(const Vector<double>& z, const Sample& sample, Vector<double>& estimate) const override {
    problem().apply(z, estimate);
    for (Index i = 0; i < 2; ++i) {
      estimate[i] += static_cast<double>(sample.index[0]) * plane_.B * (z[i] - problem().start()[i]);
    }
    estimate[0] += static_cast<double>(sample.index[1]) * plane_.sigma;
  }
  [[nodiscard]] std::vector<Outcome<double>> outcomes(const Vector<double>& /*z*/) const override {
    return {{{{1, 1}}, 0.25}, {{{1, -1}}, 0.25}, {{{-1, 1}}, 0.25}, {{{-1, -1}}, 0.25}};
  }

 private:
  detail::PlaneProblem plane_;
};

/// E residual(z)² after so many more steps, over the whole tree of samples.
double mean_square_residual(const Stepper<double>& stepper, const Oracle<double>& oracle, int steps) {
  if (steps == 0) return square(residual(oracle.problem(), stepper.point()));
  double mean = 0;
  for (const auto& [sample, probability] : oracle.outcomes(stepper.point())) {
    const auto next = stepper.clone();
    next->step(sample);
    mean += probability * mean_square_residual(*next, oracle, steps - 1);
  }
  return mean;
}

}  // namespace

TEST_CASE("a certificate covers the recursions long after its last row, and loses little to them") {
  int certified = 0;
  int tight = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const Certification result = certify_schedule(testing::random_query(seed));
    CHECK_THAT(result.reason, !Catch::Contains("exact check"));
    if (!result.certificate) continue;
    const double largest = largest_of_recursions(*result.certificate, 20'000);
    CHECK(largest <= result.certificate->constant.get_d());
    ++certified;
    if (1.25 * largest >= result.certificate->constant.get_d()) ++tight;
  }
  CHECK(certified > 90);
  CHECK(2 * tight > certified);
}

TEST_CASE("the plane's moment recursion equals the steppers' sum over every sample") {
  const detail::PlaneProblem plane{{0.3, 0.9}, 0.8, 0.6, 1.5};
  const Schedule<double> schedule{2.5, 1.25, 0.9, 0.6};
  const CustomProblem<double> problem(
      [&](const Vector<double>& z, Vector<double>& value) {
        const std::complex<double> image = plane.slope * std::complex(z[0], z[1]);
        value << image.real(), image.imag();
      },
      1, prox::free<double>(2), Vector<double>{{plane.D, 0}});
  const PlaneOracle oracle(problem, plane);
  for (const Method method : {Method::storm, Method::single_call}) {
    detail::PlaneMoments moments(method, plane, schedule);
    for (int t = 1; t <= 6; ++t) {
      moments.step();
      const double exact = mean_square_residual(*make_stepper(method, oracle, schedule), oracle, t);
      CHECK(square(moments.rms_residual()) == Approx(exact).epsilon(1e-12));
    }
  }
}

TEST_CASE("no certified constant is exceeded by the exact second moments of a linear problem") {
  double closest = 0;
  for (std::uint64_t seed = 1000; seed < 1150; ++seed) {
    CAPTURE(seed);
    const auto certificate = certify_schedule(testing::random_query(seed)).certificate;
    if (!certificate || certificate->constant == 0) continue;
    Random random({seed, 1});
    const double rate = certificate->rate().get_d();
    for (const bool extreme : {true, false}) {
      const double gain = certificate->L.get_d() * (extreme ? 1 : random.uniform());
      const double room = sqrt(std::max(0.0, square(certificate->Lambda.get_d()) - square(gain)));
      const double B = certificate->B.get_d();
      const detail::PlaneProblem plane{std::polar(gain, std::numbers::pi / 2 * (extreme ? 1 : random.uniform())),
                                       certificate->method == Method::storm ? std::min(B, room) : B,
                                       certificate->sigma.get_d(), certificate->D.get_d()};
      detail::PlaneMoments moments(certificate->method, plane, schedule_of(*certificate));
      double largest = 0;
      for (int t = 1; t <= 10'000; ++t) {
        moments.step();
        largest = std::max(largest, pow(t, rate) * moments.rms_residual());
      }
      CHECK(largest <= certificate->constant.get_d());
      closest = std::max(closest, largest / certificate->constant.get_d());
    }
  }
  CHECK(closest > 0.75);  // so a constant that was a quarter too small would be caught
}

TEST_CASE("a run's guarantee holds over the whole sample tree of a constrained problem") {
  const Method method = GENERATE(Method::storm, Method::single_call);
  const MatrixGame<double> game(Matrix<double>{{3, -1}, {-2, 1}}, RowPlayer::maximizes, Vector<double>{{1, 0, 0, 1}});
  const auto oracle = game.oracle(OracleKind::uniform);
  const Result<double> planned = plan(*oracle, {.method = method});
  for (int t = 1; t <= 6; ++t) {
    const double exact = mean_square_residual(*make_stepper(method, *oracle, *planned.schedule), *oracle, t);
    CHECK(sqrt(exact) <= planned.guarantee.value().bound(t).value());
  }
}

TEST_CASE("the guarantee for an unknown distance holds for every distance") {
  const Method method = GENERATE(Method::storm, Method::single_call);
  const AffineProblem<double> rotation(Matrix<double>{{0, 1}, {-1, 0}}, Vector<double>{{1, 0}});
  const SolveOptions options{.method = method, .constants = {.L = 1, .B = 1, .sigma = 2, .Lambda = 2}};
  const Result<double> planned = plan(*make_oracle(rotation, options), options);
  const Guarantee& guarantee = planned.guarantee.value();
  REQUIRE_FALSE(guarantee.constant);
  for (const double D : {0.0, 0.01, 1.0, 100.0}) {
    const auto& [a, c, H, power] = *planned.schedule;
    const Certificate setting{method, 1, 2, 1, 2, D, a, c, H, power, 0, {}};
    const double largest = largest_of_recursions(setting, 20'000);
    const double promised = guarantee.constant_at_zero + guarantee.constant_per_distance * D;
    CHECK(largest <= promised);
    CHECK(1.5 * largest > promised);
  }
}
