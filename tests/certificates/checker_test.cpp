#include "halpern/certificates/checker.hpp"

#include "queries.hpp"

using namespace halpern;
using testing::proved;

namespace {

using Entry = Rational CertificateRow::*;

std::string broken_rule(const Certificate& certificate) {
  const auto violation = check_certificate(certificate);
  return violation ? violation->rule : "none";
}

std::string rule_after_lowering(Certificate certificate, std::size_t row, Entry entry) {
  certificate.rows[row].*entry *= Rational(99999, 100000);
  return broken_rule(certificate);
}

}  // namespace

TEST_CASE("the checker notices any entry that is a hundred-thousandth too small") {
  const Certificate storm = proved({.method = Method::storm, .B = 1, .sigma = 1, .power = Rational(3, 5)});
  REQUIRE(broken_rule(storm) == "none");
  CHECK(rule_after_lowering(storm, 0, &CertificateRow::decay) == "start-decay");
  CHECK(rule_after_lowering(storm, 0, &CertificateRow::increment) == "start-increment");
  CHECK(rule_after_lowering(storm, 0, &CertificateRow::error) == "start-error");
  const Certificate single = proved({.method = Method::single_call, .B = 1, .sigma = 1});
  CHECK(rule_after_lowering(single, 0, &CertificateRow::tracking) == "start-tracking");
  for (const std::size_t row : {1, 7, 95}) {
    CHECK(rule_after_lowering(storm, row, &CertificateRow::decay) == "decay");
    CHECK(rule_after_lowering(storm, row, &CertificateRow::contraction) == "contraction");
    CHECK(rule_after_lowering(storm, row, &CertificateRow::radius) == "radius");
    CHECK(rule_after_lowering(storm, row, &CertificateRow::noise) == "noise");
    CHECK(rule_after_lowering(storm, row, &CertificateRow::increment) == "increment");
    CHECK(rule_after_lowering(storm, row, &CertificateRow::error) == "error");
    CHECK(rule_after_lowering(single, row, &CertificateRow::tracking) == "tracking");
    CHECK(rule_after_lowering(single, row, &CertificateRow::tracking_noise) == "tracking-noise");
  }
}

TEST_CASE("the checker rejects a smaller constant and larger problems") {
  for (const Method method : {Method::storm, Method::single_call}) {
    const Certificate certificate = proved({.method = method, .Lambda = 5, .B = 7, .sigma = 2});
    Certificate changed = certificate;
    changed.constant *= Rational(999, 1000);
    CHECK_THAT(broken_rule(changed), Catch::EndsWith("bound"));
    for (const auto field : {&Certificate::L, &Certificate::B, &Certificate::sigma, &Certificate::D}) {
      changed = certificate;
      changed.*field *= Rational(1001, 1000);
      CHECK(broken_rule(changed) != "none");
    }
  }
  Certificate storm = proved({.method = Method::storm, .Lambda = 5});
  storm.Lambda *= Rational(1001, 1000);
  CHECK(broken_rule(storm) == "increment");
}

TEST_CASE("a prefix without its tail proves nothing") {
  const auto cut = [](Certificate certificate, std::size_t rows, bool wide_radius) {
    certificate.rows.resize(rows);
    certificate.constant *= 100;
    if (wide_radius) certificate.rows.back().radius *= 100;
    return certificate;
  };
  const Certificate storm = proved({.method = Method::storm, .sigma = 1});
  CHECK(broken_rule(cut(storm, 50, false)) == "tail-radius");
  Certificate changed = cut(storm, 50, true);
  CHECK(broken_rule(changed) == "tail-increment");
  changed.rows.back().increment *= 2;
  CHECK(broken_rule(changed) == "tail-error");
  changed.rows.back().contraction = 2;
  CHECK(broken_rule(changed) == "tail-contraction");

  changed = proved({.method = Method::single_call, .sigma = 1});
  changed.rows.back().tracking_noise *= 2;
  CHECK(broken_rule(changed) == "tail-tracking");
}

TEST_CASE("the checker tests its own hypotheses") {
  const Certificate valid = proved({.method = Method::storm, .sigma = 1});
  const auto with = [&](Rational Certificate::* field, const Rational& value) {
    Certificate changed = valid;
    changed.*field = value;
    return broken_rule(changed);
  };
  CHECK(with(&Certificate::a, 0) == "schedule");
  CHECK(with(&Certificate::H, -valid.H) == "schedule");
  CHECK(with(&Certificate::D, -1) == "constants");
  CHECK(with(&Certificate::power, Rational(49, 100)) == "power");
  CHECK(with(&Certificate::power, 1) == "power");
  CHECK(with(&Certificate::c, Rational(49, 100)) == "momentum");
  CHECK(with(&Certificate::c, valid.a + 2) == "momentum");

  Certificate changed = valid;
  changed.rows[3].increment *= -1;
  CHECK(broken_rule(changed) == "sign");
  changed.rows.clear();
  CHECK(broken_rule(changed) == "rows");
  changed.method = Method::automatic;
  CHECK(broken_rule(changed) == "method");
}
