#include <catch2/catch.hpp>

#include "tests/support/problems.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

Vector<double> prox_of(const Prox<double>& r, Vector<double> z, double step = 1) {
  r->prox(step, view(z));
  return z;
}

Prox<double> one_of_each() {
  return prox::product<double>({prox::free<double>(1), prox::box(2, -0.25, 0.5), prox::nonnegative<double>(2),
                                prox::simplex<double>(5), prox::ball(3, 0.7), prox::l1(3, 0.3)});
}

}  // namespace

TEST_CASE("each prox gives its worked answer") {
  using V = Vector<double>;
  CHECK(prox_of(prox::free<double>(2), V{{3, -4}}) == V{{3, -4}});
  CHECK(prox_of(prox::box(3, -1.0, 2.0), V{{3, -4, 1}}) == V{{2, -1, 1}});
  CHECK(prox_of(prox::nonnegative<double>(2), V{{3, -4}}) == V{{3, 0}});
  CHECK(prox_of(prox::simplex<double>(3), V{{1, 0.5, -1}}) == V{{0.75, 0.25, 0}});
  CHECK(prox_of(prox::ball(2, 2.5), V{{3, -4}}) == V{{1.5, -2}});
  CHECK(prox_of(prox::l1(3, 0.5), V{{3, -4, 0.75}}, 2) == V{{2, -3, 0}});
  CHECK(prox_of(prox::custom<double>(2, [](double step, std::span<double> z) { z[0] /= 1 + step; }), V{{4, 1}}, 3) ==
        V{{1, 1}});
}

TEST_CASE("the simplex projection keeps its 1 beside huge entries, and passes NaN on") {
  CHECK(prox_of(prox::simplex<double>(3), Vector<double>{{1e300, 1e300, -1e300}}) == Vector<double>{{0.5, 0.5, 0}});
  CHECK_FALSE(all_finite(prox_of(prox::simplex<double>(3), Vector<double>{{1, std::nan(""), 0}})));
}

TEST_CASE("a prox's step is a subgradient at its result") {
  // Equation 1.8, through the tangent residual, which shares no code with the prox.
  const Prox<double> r = one_of_each();
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Vector<double> x = random_vector(r->size(), seed);
    const Vector<double> z = prox_of(r, x, 0.5);
    const Vector<double> minus_subgradient = (z - x) / 0.5;
    CHECK(r->contains(view(z)));
    CHECK(*r->tangent_residual(view(z), view(minus_subgradient)) < 1e-14);
  }
}

TEST_CASE("the tangent residual is the gradient mapping's limit, and never below it") {
  const Prox<double> r = one_of_each();
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const AffineProblem<double> problem(Matrix<double>(banded_monotone(r->size())), random_vector(r->size(), seed), r);
    const Vector<double> z = random_point(problem, seed + 1000);
    const double tangent = *tangent_residual(problem, z);
    CHECK(norm(gradient_mapping(problem, z, 1e-7)) == Approx(tangent).epsilon(1e-6));
    CHECK(residual(problem, z) <= tangent * (1 + 1e-14));
  }
}

TEST_CASE("empty sets and meaningless parameters are refused") {
  CHECK_THROWS_WITH(prox::box(2, 1.0, 0.0), Catch::Contains("empty"));
  CHECK_THROWS_AS(prox::box(2, infinity<double>(), infinity<double>()), InputError);
  CHECK_THROWS_AS(prox::box(2, std::nan(""), 1.0), InputError);
  CHECK_THROWS_AS(prox::ball(2, -1.0), InputError);
  CHECK_THROWS_AS(prox::l1(2, std::nan("")), InputError);
  CHECK_THROWS_AS(prox::simplex<double>(0), InputError);
  CHECK_THROWS_AS(prox::free<double>(-1), InputError);
  CHECK_THROWS_AS(prox::product<double>({}), InputError);
}
