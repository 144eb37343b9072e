#include "certify/facts/facts.hpp"

#include <catch2/catch.hpp>

#include "halpern/error.hpp"
#include "halpern/scalars/random.hpp"

using namespace halpern;

namespace {

/// Right minus left for each item at one t, straight from the paper's formulas. The smaller, where an item has two.
std::vector<BigFloat> margins(const FactQuery& query, const BigFloat& t) {
  const BigFloat a(*query.a);
  const BigFloat H(*query.H);
  const BigFloat L(query.L);
  const BigFloat B(query.B);
  const bool storm = query.method == Method::storm;
  const auto beta = [&](int ahead) { return a / (t + ahead + a); };
  const auto eta = [&](int ahead) { return 1 / (H * pow(t + ahead + a, storm ? 0.5 : 0.75)); };
  if (!storm) {
    const BigFloat r = eta(1) / eta(0);
    return {t == 0 ? 1 : 1 - 2 * beta(0) / 3 - hypot(1 - beta(0), eta(0) * L),
            square(1 - 1.5 / (t + a + 1)) - square(r - beta(1)) - square(eta(1) * L),
            a / (4 * (t + a) * (t + a + 1)) - abs(beta(1) - r * beta(0)),
            t == 0 ? 1 : 1 - beta(0) - square(1 - beta(0)) - square(eta(0)) * (L * L + 2 * B * B)};
  }
  if (t == 0) return std::vector<BigFloat>(6, 1);
  const BigFloat Lambda(*query.Lambda);
  const BigFloat Gamma = 1024 * Lambda * Lambda + 4 + 16 * B * B;
  const BigFloat alpha = BigFloat(*query.c) / (t + a);
  const BigFloat r = eta(0) / eta(-1);
  const BigFloat s = t + 1;
  const BigFloat noise = 512 * square(Lambda / s) + 2 * alpha * alpha * (1 + 4 * B * B);
  const BigFloat forcing = 40 + 41 * Gamma / (2 * H * H);
  return {Gamma / s - Gamma / (2 * s * s) - square(1 - alpha) * Gamma / t - noise,
          beta(0) / 2 - square(eta(0) * L) / (1 - beta(0)),
          forcing / (s * s * s) - 40 * s * square(r * beta(-1) - beta(0)) -
              10 * s * square(eta(0) * alpha) * Gamma / t - square(eta(0)) * noise,
          1321.0 / 32 - forcing,
          256 / square(t + 2) - 256 / (s * s) * (1 + 0.25 / s) * (square(1 - 1.5 / s) + 0.25 / s) - 64 / (s * s * s),
          std::min(r - beta(0), 1 - 1.5 / s - r + beta(0))};
}

constexpr std::size_t contraction = 0, increment = 1, tracking = 3;

ClaimResult item(std::size_t index, const char* a, const char* L) {
  return certify_facts({.L = parse_rational(L), .a = parse_rational(a), .H = 1})[index];
}

}  // namespace

TEST_CASE("the facts hold for the paper's parameters") {
  for (const Method method : {Method::single_call, Method::storm}) {
    for (const FactQuery& query : {FactQuery{method}, FactQuery{method, 8, 57, 40}, FactQuery{method, 0, 1}}) {
      CHECK(overall_verdict(certify_facts(query)) == Verdict::proved);
    }
  }
  CHECK(overall_verdict(certify_facts({.a = parse_rational("1e30")})) == Verdict::proved);
  for (const ClaimResult& claim : certify_facts({.a = parse_rational("1e200")})) CHECK_FALSE(claim.tightest > 1.0);
  CHECK_THAT(certify_facts({Method::storm})[0].evidence, Catch::Contains("identity"));
}

TEST_CASE("the known first failures") {
  CHECK(item(contraction, "2", "1.02").witness.value().t == 1);
  CHECK(item(increment, "0.7499", "0.001").witness.value().t == 937);
}

TEST_CASE("a first failure far beyond any scan is exact") {
  const Precision precision(1024);
  for (const auto& [a, L] : {std::pair{"0.749999999999", "1e-6"}, {"0.75", "0.001"}, {"0.75", "1e-10"}}) {
    const Witness witness = item(increment, a, L).witness.value();
    CHECK(witness.t > 100'000'000);
    CHECK(parse_rational(witness.left) > parse_rational(witness.right));
    const FactQuery query{.L = parse_rational(L), .a = parse_rational(a), .H = 1};
    const BigFloat t{Rational(witness.t)};
    CHECK(margins(query, t)[increment] < 0);
    CHECK(margins(query, t - 1)[increment] > 0);
  }
}

TEST_CASE("a failure on a narrow window of t is found") {
  // The margin is about (2 (a - 3/4) - L^2/sqrt(t) + 3/(16 t))/t, which touches zero at a = 3/4 + 2 L^4/3.
  const ClaimResult result = item(increment, "0.75000000000066666", "0.001");
  const mpz_class t = result.witness.value().t;
  CHECK(t.get_d() == Approx(9e12 / 64).epsilon(0.01));
  const FactQuery query{.L = Rational(1, 1000), .a = parse_rational("0.75000000000066666"), .H = 1};
  CHECK(margins(query, BigFloat(Rational(t + t / 20)))[increment] > 0);
  CHECK(item(increment, "0.75000000000066667", "0.001").verdict == Verdict::proved);
}

TEST_CASE("equality counts as holding") {
  // At a = 3 and t = 1, tracking is an equality when (L^2 + 2 B^2)/H^2 = 3/2.
  CHECK(certify_facts({.L = 2, .B = 1, .a = 3, .H = 2})[tracking].verdict == Verdict::proved);
  CHECK(certify_facts({.L = 2, .B = 1 + parse_rational("1e-200"), .a = 3, .H = 2})[tracking].verdict ==
        Verdict::refuted);
  CHECK(item(increment, "0.75", "0").verdict == Verdict::proved);
}

TEST_CASE("a sign change that is out of reach is undecided, never proved") {
  CHECK(item(increment, "0.75", "1e-700").verdict == Verdict::undecided);
}

TEST_CASE("verdicts and first failures agree with a scan of the paper's formulas") {
  constexpr int scanned = 60;
  const Precision precision(128);
  int late_failures = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Random random({seed});
    const auto spread = [&](double width) { return Rational(exp(random.uniform(-width, width))); };
    FactQuery query{seed % 2 == 0 ? Method::storm : Method::single_call, spread(1), spread(1)};
    query.Lambda = query.L * (1 + spread(1));
    query.a = spread(1);
    if (query.method == Method::storm) query.c = spread(1);
    query.H = (query.method == Method::storm ? 30 : 5) * spread(3);

    const std::vector<ClaimResult> claims = certify_facts(query);
    std::vector<int> first(claims.size(), scanned);
    for (int t = scanned - 1; t >= 0; --t) {
      const std::vector<BigFloat> at_t = margins(query, t);
      for (std::size_t i = 0; i < claims.size(); ++i) first[i] = at_t[i] < 0 ? t : first[i];
    }
    for (std::size_t i = 0; i < claims.size(); ++i) {
      CAPTURE(claims[i].name);
      CHECK(claims[i].verdict != Verdict::undecided);
      CHECK(first[i] == (claims[i].witness ? std::min<mpz_class>(claims[i].witness->t, scanned) : scanned));
      if (first[i] > 1 && first[i] < scanned) ++late_failures;
      if (!claims[i].witness) CHECK(margins(query, 1'000'000)[i] >= 0);
    }
  }
  CHECK(late_failures > 5);
}

TEST_CASE("the ranges of a") {
  const std::vector<FactRange> ranges = fact_ranges({});
  CHECK(ranges[contraction].fails_up_to == parse_rational("1.94388212613846"));
  CHECK(ranges[contraction].holds_from == parse_rational("1.94388212613847"));
  CHECK(ranges[increment].fails_up_to == parse_rational("1.81192956316954"));
  CHECK(ranges[increment].holds_from == parse_rational("1.81192956316955"));
  CHECK(ranges[2].holds_from == Rational(0));
  const auto golden = [](const Rational& a) { return sgn(a * a - a - 1); };
  CHECK(golden(ranges[tracking].fails_up_to) < 0);
  CHECK(golden(ranges[tracking].holds_from.value()) > 0);

  const std::vector<FactRange> constant = fact_ranges({.L = 0, .H = 1});
  CHECK(constant[contraction].holds_from == Rational(0));
  CHECK(constant[increment].holds_from.value() >= Rational(3, 4));
  CHECK(fact_ranges({.H = Rational(1, 100)})[tracking].fails_up_to.get_d() == Approx(1e8));
}

TEST_CASE("bad parameters for the facts are refused") {
  for (const FactQuery& query : std::vector<FactQuery>{
           {.L = -1}, {.L = 0}, {.B = -1}, {.L = 2, .Lambda = 1}, {.a = 0}, {.c = 1}, {.H = 0}, {Method::automatic}}) {
    CHECK_THROWS_AS(certify_facts(query), InputError);
  }
}
