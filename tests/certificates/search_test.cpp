#include "certify/schedule/comparison.hpp"
#include "halpern/error.hpp"
#include "queries.hpp"

using namespace halpern;
using testing::proved;

TEST_CASE("the certified constants beat the paper's, and are within twice what a real problem attains") {
  const Method method = GENERATE(Method::storm, Method::single_call);
  const auto query = GENERATE_COPY(ScheduleQuery{method, 1, 1, 1, 1, 1}, ScheduleQuery{method, 1, 5, 7, 2, 1},
                                   ScheduleQuery{method, 8, 40, 57, 6, Rational(7, 5)});
  const Certificate certificate = proved(query);
  CHECK(certificate.rate() == (method == Method::storm ? Rational(1, 2) : Rational(1, 4)));
  CHECK(paper_constant(query).value() > (method == Method::storm ? 1000 : 4) * certificate.constant.get_d());
  const Rational attained = attained_constant(certificate).constant;
  CHECK(attained <= certificate.constant);
  CHECK(2 * attained > certificate.constant);
}

TEST_CASE("the paper's constants are those of its proofs") {
  CHECK(paper_constant({Method::storm, 1, 1, 1, 1, 1}).value() == Approx(27 * 4 * std::sqrt(1044) * 4));
  CHECK(paper_constant({Method::single_call, 1, 1, 0, 3, 0}).value() == Approx(std::sqrt(4 * 9 / 1.5)));
  CHECK_FALSE(paper_constant({Method::anchored, 0}));
}

TEST_CASE("no neighbour of the optimised schedule is better") {
  const ScheduleQuery query{GENERATE(Method::storm, Method::single_call), 1, 5, 7, 2, 1};
  const Certificate best = proved(query);
  for (const int a : {9, 10, 11}) {
    for (const int H : {9, 10, 11}) {
      ScheduleQuery neighbour = query;
      neighbour.a = best.a * a / 10;
      neighbour.H = best.H * H / 10;
      CHECK(proved(neighbour).constant * Rational(1001, 1000) >= best.constant);
    }
  }
  ScheduleQuery for_speed = query;
  for_speed.goal = ScheduleGoal::speed;
  const Certificate fast = proved(for_speed);
  CHECK(fast.constant <= best.constant * Rational(11, 10));
  CHECK(fast.a * fast.H < best.a * best.H * Rational(9, 10));
}

TEST_CASE("rescaling G or z rescales H and the constant exactly") {
  const Method method = GENERATE(Method::storm, Method::single_call);
  const Rational of_G = parse_rational(GENERATE("1e-150", "7/3", "1e400"));
  const Rational of_z = parse_rational(GENERATE("1e150", "0.003"));
  const Certificate plain = proved({method, 1, 5, 7, 2, 1});
  const Certificate scaled = proved({method, of_G, Rational(5 * of_G), 7 * of_G, 2 * of_G * of_z, of_z});
  CHECK(scaled.a == plain.a);
  CHECK(scaled.c == plain.c);
  CHECK(scaled.H == plain.H * of_G);
  CHECK(scaled.constant == plain.constant * of_G * of_z);
}

TEST_CASE("given parameters are kept, and the power sets the rate") {
  const Certificate paper = proved({Method::storm, 1, 1, 1, 1, 1, 1, 1, 130});
  CHECK((paper.a == 1 && paper.c == 1 && paper.H == 130));
  const auto rate = [](Method method, const char* power) {
    return proved({.method = method, .sigma = method == Method::anchored ? 0 : 1, .power = parse_rational(power)})
        .rate();
  };
  CHECK(rate(Method::storm, "2/3") == Rational(1, 3));
  CHECK(rate(Method::single_call, "0.6") == Rational(1, 10));
  CHECK(rate(Method::single_call, "0.8") == Rational(1, 5));
  CHECK(rate(Method::anchored, "0.75") == Rational(1, 4));
  CHECK(proved({.method = Method::single_call}).rate() == Rational(1, 2));
}

TEST_CASE("a schedule that cannot be certified names the condition") {
  const auto rule = [](const ScheduleQuery& query) {
    const Certification result = certify_schedule(query);
    CHECK_FALSE(result.certificate);
    CHECK_FALSE(result.reason.empty());
    return result.failed_rule;
  };
  CHECK(rule({.power = Rational(2, 5)}) == "power");
  CHECK(rule({.power = 1}) == "power");
  CHECK(rule({.method = Method::single_call, .sigma = 1, .power = Rational(1, 2)}) == "power");
  CHECK(rule({.a = 1, .c = 3}) == "momentum");
  CHECK(rule({.c = Rational(1, 2)}) == "tail-error");
  CHECK(rule({.a = Rational(1, 2)}) == "tail-contraction");
  CHECK(rule({.a = 1, .H = 1}) == "tail-contraction");
  CHECK(rule({.L = 8, .Lambda = 32, .a = 1, .c = 1, .H = 33}) == "tail-increment");
  CHECK(rule({.method = Method::single_call, .B = 100, .a = 2, .H = 1}) == "tail-tracking");
  CHECK(rule({.a = parse_rational("1e400")}) == "range");
}

TEST_CASE("degenerate and lopsided constants are certified") {
  const Rational tiny = parse_rational("1e-150");
  const std::array<Rational, 4> sizes{0, tiny, 1, 1 / tiny};
  const Method method = GENERATE(Method::storm, Method::single_call);
  for (const Rational& L : sizes) {
    if (L == 0 && method == Method::single_call) continue;
    for (const Rational& B : sizes) {
      for (const Rational& sigma : sizes) {
        for (const Rational& D : {Rational(0), Rational(1)}) {
          CAPTURE(L.get_d(), B.get_d(), sigma.get_d(), D.get_d());
          CHECK((proved({method, L, L, B, sigma, D}).constant == 0) == (sigma == 0 && D == 0));
        }
      }
    }
  }
}

TEST_CASE("negative or inconsistent constants are refused") {
  CHECK_THROWS_WITH(certify_schedule({.L = 2, .Lambda = 1}), "Lambda is 1, but must be at least L = 2");
  CHECK_THROWS_WITH(certify_schedule({.sigma = Rational(-1, 2)}), "sigma is -0.5, but must be at least 0");
  for (const ScheduleQuery& query : std::vector<ScheduleQuery>{{.L = -1},
                                                               {.B = -1},
                                                               {.D = -1},
                                                               {.a = 0},
                                                               {.c = -1},
                                                               {.H = 0},
                                                               {.power = -1},
                                                               {.method = Method::automatic},
                                                               {.method = Method::single_call, .c = 1},
                                                               {.method = Method::single_call, .L = 0, .sigma = 1},
                                                               {.method = Method::anchored, .sigma = 1}}) {
    CHECK_THROWS_AS(certify_schedule(query), InputError);
  }
}
