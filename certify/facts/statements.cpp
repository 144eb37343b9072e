#include "certify/facts/statements.hpp"

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {
namespace {

/// eta_{t+ahead}^2 for the power 3/4.
Surd single_call_step_squared(const FactValues& values, int ahead, Radicals& radicals) {
  const Surd inverse = Surd::over_t_plus(values.a + ahead);
  return Surd(1 / values.H_squared) * inverse * radicals.sqrt(inverse);
}

/// eta_{t+1}/eta_t for the power 3/4.
Surd single_call_step_ratio(const FactValues& values, Radicals& radicals) {
  const Surd base = Surd::t_plus(values.a) * Surd::over_t_plus(values.a + 1);
  return radicals.sqrt(base * radicals.sqrt(base));
}

Surd anchor_weight_at(const FactValues& values, int ahead) { return values.a * Surd::over_t_plus(values.a + ahead); }

SurdInequality fact_contraction(const FactValues& values) {
  Radicals radicals;
  const Surd beta = anchor_weight_at(values, 0);
  const Surd eta_squared = single_call_step_squared(values, 0, radicals);
  return {radicals.sqrt(square(1 - beta) + eta_squared * square(values.L)), 1 - Rational(2, 3) * beta, 1};
}

SurdInequality fact_increment(const FactValues& values) {
  Radicals radicals;
  const Surd next_eta_squared = single_call_step_squared(values, 1, radicals);
  const Surd ratio = single_call_step_ratio(values, radicals);
  return {square(ratio - anchor_weight_at(values, 1)) + next_eta_squared * square(values.L),
          square(1 - Rational(3, 2) * Surd::over_t_plus(values.a + 1)), 0};
}

/// The absolute value gives one part for each sign.
std::vector<SurdInequality> fact_drift(const FactValues& values) {
  Radicals radicals;
  const Surd drift =
      anchor_weight_at(values, 1) - single_call_step_ratio(values, radicals) * anchor_weight_at(values, 0);
  const Surd bound = Surd(values.a / 4) * Surd::over_t_plus(values.a) * Surd::over_t_plus(values.a + 1);
  return {{0 - drift, bound, 0}, {drift, bound, 0}};
}

SurdInequality fact_tracking(const FactValues& values) {
  Radicals radicals;
  const Surd beta = anchor_weight_at(values, 0);
  const Surd growth = square(values.L) + 2 * square(values.B);
  return {square(1 - beta) + single_call_step_squared(values, 0, radicals) * growth, 1 - beta, 1};
}

}  // namespace

std::vector<FactItem> single_call_items(const FactValues& values) {
  return {{"fact-contraction", "Fact D.4 (1)", {fact_contraction(values)}},
          {"fact-increment", "Fact D.4 (2)", {fact_increment(values)}},
          {"fact-drift", "Fact D.4 (3)", fact_drift(values)},
          {"fact-tracking", "Fact D.4 (4)", {fact_tracking(values)}}};
}

Rational storm_gamma(const FactValues& values) { return 1024 * square(values.Lambda) + 4 + 16 * square(values.B); }

// Every item is divided by C, and sigma^2 takes its largest value, C.
std::vector<FactItem> storm_items(const FactValues& values) {
  Radicals radicals;
  const Rational gamma = storm_gamma(values);
  const Surd over_t = Surd::over_t_plus(0);
  const Surd next = Surd::t_plus(1);
  const Surd over_next = Surd::over_t_plus(1);
  const Surd over_shifted = Surd::over_t_plus(values.a);
  const Surd alpha = values.c * over_shifted;
  const Surd beta = anchor_weight_at(values, 0);
  const Surd over_one_minus_beta = Surd::t_plus(values.a) * over_t;
  const Surd eta_squared = Surd(1 / values.H_squared) * over_shifted;
  const Surd ratio = radicals.sqrt(Surd::t_plus(values.a - 1) * over_shifted);
  const Surd noise =
      Surd(512 * square(values.Lambda)) * square(over_next) + 2 * square(alpha) * Surd(1 + 4 * square(values.B));
  const Surd forcing = 40 + 41 * gamma / (2 * values.H_squared);

  const SurdInequality first{square(1 - alpha) * gamma * over_t + noise,
                             gamma * over_next - Surd(gamma / 2) * square(over_next), 1};
  const SurdInequality second{1 - beta + eta_squared * square(values.L) * over_one_minus_beta,
                              1 - Rational(1, 2) * beta, 1};
  const SurdInequality third{40 * next * square(ratio * anchor_weight_at(values, -1) - beta) +
                                 10 * next * eta_squared * square(alpha) * gamma * over_t + eta_squared * noise,
                             forcing * square(over_next) * over_next, 1};
  const Surd quarter = Rational(1, 4) * over_next;
  const Surd contraction = 1 - Rational(3, 2) * over_next;
  const SurdInequality fifth{
      256 * square(over_next) * (1 + quarter) * (square(contraction) + quarter) + 64 * square(over_next) * over_next,
      256 * square(Surd::over_t_plus(2)), 1};

  return {{"fact-storm-1", "Fact D.5 (1)", {first}},
          {"fact-storm-2", "Fact D.5 (2)", {second}},
          {"fact-storm-3", "Fact D.5 (3)", {third}},
          {"fact-storm-4", "Fact D.5 (4)", {{forcing, Rational(1321, 32), 1}, {Rational(1321, 32), 64, 1}}},
          {"fact-storm-5", "Fact D.5 (5)", {fifth}},
          {"fact-storm-ratio", "Lemma B.1", {{beta, ratio, 1}, {ratio - beta, contraction, 1}}}};
}

}  // namespace halpern::detail
