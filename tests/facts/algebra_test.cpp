#include <catch2/catch.hpp>

#include "certify/facts/inequality.hpp"
#include "halpern/scalars/random.hpp"

using namespace halpern;
using detail::Surd;

TEST_CASE("the first negative value of a polynomial with planted roots is found") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Random random({seed});
    std::vector<Rational> roots;
    Surd product = 1;
    for (Index count = 1 + random.index(3); count > 0; --count) {
      // Pairs that coincide, share a unit interval, or have a few integers between them.
      const Rational root = Rational(random.index(160)) / 4;
      for (const Rational& planted : {root, Rational(root + Rational(random.index(8)) / 4)}) {
        roots.push_back(planted);
        product = product * Surd::t_plus(-planted);
      }
    }
    std::optional<int> first;
    for (int t = 45; t >= 0; --t) {
      Rational value = 1;
      for (const Rational& root : roots) value *= t - root;
      if (value < 0) first = t;
    }
    const detail::Decision decision = detail::decide({0, product, 0});
    CHECK(decision.verdict == (first ? Verdict::refuted : Verdict::proved));
    if (first) CHECK(decision.first_failure == *first);
  }
}

TEST_CASE("signs of nested roots are exact") {
  detail::Radicals radicals;
  const Surd root = radicals.sqrt(Surd::t_plus(0));
  const Surd excess = radicals.sqrt(3 + 2 * root) - 1 - root;  // zero at t = 2
  CHECK(excess.sign_at(1) == 1);
  CHECK(excess.sign_at(2) == 0);
  CHECK(excess.sign_at(3) == -1);
  CHECK(detail::decide({0, excess, 0}).first_failure == 3);
  CHECK(root.sign_at(0) == 0);
}
