#include "certify/campaign/instance_search.hpp"
#include "certify/campaign/planted.hpp"
#include "certify/horizon/query.hpp"
#include "certify/rates/proved_rate.hpp"
#include "tests/recurrence/generated.hpp"

namespace halpern::testing::generated {
namespace {

using detail::claims::NoiseKind;

/// Within a factor of 1.6.
std::string near(double value) { return fmt::format("{:.3g}", value * pow(1.6, (below(21) - 10) / 10.0)); }

/// For L = 1. Some of these have a lower rate than their models, and some none.
std::string perturbed_method(bool noisy) {
  const std::string anchored = fmt::format("b = {0} / (t + {0} + {1})\nw = (1 - b) * z + b * z0\n", near(2), below(2));
  const std::string falling = fmt::format("e = 1 / ({} * sqrt(t + {}))\n", near(2), near(2));
  const std::string fixed = fmt::format("e = {}\n", near(0.3));
  if (noisy && below(2) == 0) {
    return "start\nz = z0\nv = sample(z0)\nstep\n" + anchored + falling +
           "y = prox(w - e * v, e)\ng, h = sample(y, z)\n" +
           fmt::format("v = g + (1 - {} / (t + 3)) * (v - h)\nz = y\n", near(1.2));
  }
  if (noisy) {
    return with_step(anchored + fixed + "h = prox(w - e * G(z), e)\n" +
                     fmt::format("z = prox(w - e * (G(h) + (sample(h) - G(h)) / (t + {})^2), e)", near(2)));
  }
  switch (below(4)) {
    case 0:
      return with_step(anchored + falling + "z = prox(w - e * G(z), e)");
    case 1:
      return with_step(anchored + fixed + "h = prox(w - e * G(z), e)\nz = prox(w - e * G(h), e)");
    case 2:
      return with_step(fixed + fmt::format("f = {}\nh = prox(z - f * G(z), f)\nz = prox(z - e * G(h), e)", near(0.45)));
    default:
      return "start\nz = z0\nh = z0\nstep\n" + anchored + fixed +
             "h = prox(w - e * G(h), e)\nz = prox(w - e * G(h), e)\n";
  }
}

/// The largest of t^rate times the error, which with noise is a root mean square over many runs.
double reached_constant(const Oracle<double>& oracle, const MethodDefinition& method, const MethodRate& proved) {
  const std::uint32_t replicas = method.info().draws_samples ? 32 : 1;
  std::map<Steps, double> mean_squares;
  for (std::uint32_t replica = 0; replica < replicas; ++replica) {
    const SolveOptions options{.replica = replica, .own_method = method};
    const auto run = make_run(oracle, options, plan(oracle, options));
    for (Steps t = 1; t < (replicas > 1 ? 300 : 5000); t += 1 + t / 4) {
      run->advance(t - run->steps());
      const Point z = run->point();
      const double error = proved.measure == ErrorMeasure::tangent ? tangent_residual(oracle.problem(), z).value()
                                                                   : residual(oracle.problem(), z);
      mean_squares[t] += square(error) / replicas;
    }
  }
  double largest = 0;
  for (const auto& [t, mean_square] : mean_squares)
    largest = std::max(largest, sqrt(mean_square) * pow(static_cast<double>(t), proved.rate->get_d()));
  return largest;
}

}  // namespace

TEST_CASE("property: no problem, in the plane or at random, exceeds a perturbed method's proved rate") {
  int proofs = 0;
  double tightest_in_plane = 0, tightest_at_random = 0;
  const std::string found = objection(24, [&] {
    const bool noisy = below(4) == 0;
    const std::string text = perturbed_method(noisy);
    RC_LOG() << text;
    const MethodDefinition method = method_from_text(text);
    const ProblemClass problems{1, Rational(below(6) == 0 ? 1 : 0, 8), Rational(below(8) == 0 ? -1 : 0, 64),
                                below(4) == 0};
    const Rational D = parse_rational(near(2)), sigma = parse_rational(near(1));
    const StatedConstants constants{1, Rational(1, 2), sigma, Rational(3, 2), D};
    const MethodRate proved =
        rate_of(method, {constants, problems.mu, problems.rho, problems.unconstrained, {}, {}, {}, {}, 1, {}, false});
    RC_LOG() << proved.reason;
    if (!proved.proof) return;
    ++proofs;
    const double K = proved.constant->get_d();

    for (const Steps t : {1, 2, 5, 11, 13, 30, 200}) {
      const auto attained = detail::horizon::attained_error(
          {&detail::file_of(method), {}, proved.proof->method.setting, t, proved.measure == ErrorMeasure::tangent});
      const double share = attained.value().error * pow(static_cast<double>(t), proved.rate->get_d()) / K;
      RC_ASSERT(share <= 1);
      tightest_in_plane = std::max(tightest_in_plane, share);
    }

    for (int k = 0; k < 12; ++k) {
      detail::claims::Instance instance = detail::claims::numbered_instance(below(1 << 30), 0, 2 + below(3));
      instance.noise = !noisy ? NoiseKind::none : k % 2 == 0 ? NoiseKind::additive : NoiseKind::multiplicative;
      instance.scale = 1;
      instance.growth = 0.4;
      const auto planted = detail::claims::plant<double>(within(problems, instance), problems);
      const auto [L, B, own_sigma, Lambda] = planted.oracle->constants();
      if (B > 0.5 || Lambda.value() > 1.5) continue;
      // Magnifying a problem magnifies D, sigma and the error alike.
      const double size =
          std::max((planted.problem->start() - planted.solution).norm() / D.get_d(), own_sigma / sigma.get_d());
      if (!(size > 1e-6)) continue;
      const double share = reached_constant(*planted.oracle, method, proved) / (K * size);
      RC_LOG() << to_text(instance);
      RC_ASSERT(share <= 1 + 1e-9);
      tightest_at_random = std::max(tightest_at_random, share);
    }
  });
  INFO(found);
  CHECK(found.empty());
  // Or the property would say little.
  CHECK(proofs >= 12);
  CHECK(tightest_in_plane > 0.9);
  CHECK(tightest_at_random > 0.7);
}

}  // namespace halpern::testing::generated
