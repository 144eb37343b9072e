#include <catch2/catch.hpp>

#include <set>

#include "halpern/scalars/random.hpp"

using namespace halpern;

TEST_CASE("the zero key gives Philox4x32-10's published block") {
  Random random({});
  CHECK(random.bits() == 0x6627e8d5e169c58dULL);
  CHECK(random.bits() == 0xbc57ac4c9b00dbd8ULL);
}

TEST_CASE("seed, replica, step and stream each change the numbers") {
  const std::set<std::uint64_t> words{Random({}).bits(),
                                      Random({.seed = 1}).bits(),
                                      Random({.seed = 1ULL << 32}).bits(),
                                      Random({.replica = 1}).bits(),
                                      Random({.step = 1}).bits(),
                                      Random({.step = 1LL << 32}).bits(),
                                      Random({}, 1).bits()};
  CHECK(words.size() == 7);
}

TEST_CASE("normal numbers have the normal moments") {
  Random random({.seed = 3});
  constexpr int count = 400000;
  double first = 0;
  double second = 0;
  double fourth = 0;
  for (int i = 0; i < count; ++i) {
    const double value = random.normal();
    first += value / count;
    second += square(value) / count;
    fourth += square(square(value)) / count;
  }
  // Five standard errors: the three powers have variances 1, 2 and 96.
  CHECK(abs(first) < 5 * sqrt(1.0 / count));
  CHECK(abs(second - 1) < 5 * sqrt(2.0 / count));
  CHECK(abs(fourth - 3) < 5 * sqrt(96.0 / count));
}
