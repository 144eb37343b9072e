#pragma once

#include <catch2/catch.hpp>

#include "halpern/certificates/certify_schedule.hpp"
#include "halpern/scalars/random.hpp"

namespace halpern::testing {

inline Certificate proved(const ScheduleQuery& query) {
  Certification result = certify_schedule(query);
  INFO(result.failed_rule << ": " << result.reason);
  REQUIRE(result.certificate);
  return std::move(*result.certificate);
}

/// Constants over several orders of magnitude, some of them zero, and any of the parameters given.
inline ScheduleQuery random_query(std::uint64_t seed) {
  Random random({seed});
  const auto spread = [&](double width) { return Rational(exp(random.uniform(-width, width))); };
  const auto sometimes = [&] { return random.index(3) == 0; };
  ScheduleQuery query{.method = std::array{Method::storm, Method::single_call, Method::anchored}[seed % 3]};
  query.L = spread(2);
  query.Lambda = query.L * (sometimes() ? Rational(1) : Rational(1 + spread(2)));
  if (query.method != Method::anchored) {
    query.B = sometimes() ? Rational(0) : Rational(query.L * spread(2));
    query.sigma = sometimes() ? Rational(0) : spread(4);
  }
  query.D = random.index(8) == 0 ? Rational(0) : spread(2);
  if (sometimes()) query.a = 2 * spread(1.5);
  if (sometimes()) query.H = 3 * std::max(*query.Lambda, query.B) * spread(2);
  if (sometimes()) query.power = random.uniform(0.5, 1);
  if (sometimes() && query.method == Method::storm) query.c = random.uniform(0.5, 3);
  if (sometimes()) query.goal = ScheduleGoal::speed;
  return query;
}

}  // namespace halpern::testing
