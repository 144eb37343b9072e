#pragma once

#include "claims/statement.hpp"

/// Facts D.4 and D.5, at one t. `certify facts` decides them for every t.
namespace halpern::detail::claims {

/// Fact D.4, first, for t ≥ 1.
template <Scalar T>
Statement<T> fact_contraction(const Setting<T>& s, Steps t) {
  return {Claim::fact_contraction, {{s.M(t), 1 - 2 * s.beta(t) / 3}}};
}

/// Fact D.4, second, for t ≥ 0.
template <Scalar T>
Statement<T> fact_increment(const Setting<T>& s, Steps t) {
  return {Claim::fact_increment,
          {{square(s.eta(t + 1) / s.eta(t) - s.beta(t + 1)) + square(s.eta(t + 1) * s.L),
            square(1 - 3 / (2 * (t + s.a + 1)))}}};
}

/// Fact D.4, third, for t ≥ 0.
template <Scalar T>
Statement<T> fact_drift(const Setting<T>& s, Steps t) {
  return {Claim::fact_drift,
          {{abs(s.beta(t + 1) - s.eta(t + 1) / s.eta(t) * s.beta(t)), s.a / (4 * (t + s.a) * (t + s.a + 1))}}};
}

/// Fact D.4, fourth, for t ≥ 1.
template <Scalar T>
Statement<T> fact_tracking(const Setting<T>& s, Steps t) {
  return {Claim::fact_tracking,
          {{square(1 - s.beta(t)) + square(s.eta(t)) * (square(s.L) + 2 * square(s.B)), 1 - s.a / (t + s.a)}}};
}

/// Fact D.5, first, for t ≥ 1 like the rest. It is an equation, so it has both directions.
template <Scalar T>
Statement<T> fact_storm_1(const Setting<T>& s, Steps t) {
  const Approx<T> n = t + 1;
  const Approx<T> C = s.C();
  const Approx<T> sum = square(1 - 1 / n) * s.Gamma() * C / t + 512 * square(s.Lambda) * C / square(n) +
                        2 * (C + 4 * square(s.B) * C) / square(n);
  const Approx<T> closed_form = s.Gamma() * C / n - s.Gamma() * C / (2 * square(n));
  return {Claim::fact_storm_1, {{sum, closed_form}, {closed_form, sum}}};
}

/// Fact D.5, second.
template <Scalar T>
Statement<T> fact_storm_2(const Setting<T>& s, Steps t) {
  const Approx<T> beta = s.beta(t);
  return {Claim::fact_storm_2, {{1 - beta + square(s.eta(t) * s.L) / (1 - beta), 1 - beta / 2}}};
}

/// The constant that Fact D.5's third item gives and its fourth bounds.
template <Scalar T>
Approx<T> storm_forcing(const Setting<T>& s) {
  return 40 + 41 * s.Gamma() / (2 * square(s.H));
}

/// Fact D.5, third. It needs C ≥ σ², which Lemma B.1's C meets.
template <Scalar T>
Statement<T> fact_storm_3(const Setting<T>& s, Steps t, const Approx<T>& C) {
  const Approx<T> n = t + 1;
  const Approx<T> eta = s.eta(t);
  const Approx<T> alpha = s.alpha(t);
  return {Claim::fact_storm_3,
          {{40 * n * square(eta / s.eta(t - 1) * s.beta(t - 1) - s.beta(t)) * C +
                10 * n * square(eta * alpha) * s.Gamma() * C / t +
                square(eta) * (512 * square(s.Lambda) * C / square(n) +
                               2 * square(alpha) * (square(s.sigma) + 4 * square(s.B) * C)),
            storm_forcing(s) * C / (n * n * n)}}};
}

/// Fact D.5, fourth.
template <Scalar T>
Statement<T> fact_storm_4(const Setting<T>& s) {
  const Approx<T> middle = Approx<T>(1321) / 32;
  return {Claim::fact_storm_4, {{storm_forcing(s), middle}, {middle, 64}}};
}

/// Fact D.5, fifth.
template <Scalar T>
Statement<T> fact_storm_5(const Setting<T>& s, Steps t) {
  const Approx<T> n = t + 1;
  const Approx<T> C = s.C();
  return {Claim::fact_storm_5,
          {{256 * C / square(n) * (1 + 1 / (4 * n)) * (square(1 - 3 / (2 * n)) + 1 / (4 * n)) + 64 * C / (n * n * n),
            256 * C / square(n + 1)}}};
}

/// 0 ≤ η_t/η_{t−1} − β_t ≤ 1 − 3/(2(t+1)), which the proof of Lemma B.1 uses and Fact D.5 omits.
template <Scalar T>
Statement<T> fact_storm_ratio(const Setting<T>& s, Steps t) {
  const Approx<T> n = t + 1;
  const Approx<T> ratio = s.eta(t) / s.eta(t - 1);
  return {Claim::fact_storm_ratio, {{s.beta(t), ratio}, {ratio - s.beta(t), 1 - 3 / (2 * n)}}};
}

}  // namespace halpern::detail::claims
