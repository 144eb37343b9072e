#pragma once

#include "claims/statement.hpp"

/// Algorithm 2. `last` is the step z_{t−1} → z_t, so t = last.t + 1 ≥ 1, and it is known when ξ_t is drawn.
namespace halpern::detail::claims {

/// 2Λ² ‖z_t − z_{t−1}‖² + 2α_t² (σ² + B² ‖z_{t−1} − z₀‖²).
template <Scalar T>
Approx<T> storm_noise_bound(const Setting<T>& s, const Step<T>& last) {
  return 2 * square(s.Lambda * last.increment) + 2 * square(s.alpha(last.t + 1)) * s.variance(last.radius);
}

/// Lemma B.5. `noise` is E_t ‖G̃(z_t) − G(z_t) + (1 − α_t)(G(z_{t−1}) − G̃(z_{t−1}))‖².
template <Scalar T>
Statement<T> storm_noise(const Setting<T>& s, const Step<T>& last, const Approx<T>& noise) {
  return {Claim::storm_noise, {{noise, storm_noise_bound(s, last)}}};
}

/// Lemma 3.4. `error` is E_t ‖v_t − G(z_t)‖².
template <Scalar T>
Statement<T> storm_estimator(const Setting<T>& s, const Step<T>& last, const Approx<T>& error) {
  return {Claim::storm_estimator,
          {{error, square((1 - s.alpha(last.t + 1)) * last.error) + storm_noise_bound(s, last)}}};
}

/// Lemma 3.5, on every path and for t ≥ 0. `z` is the step z_t → z_{t+1}.
template <Scalar T>
Statement<T> storm_distance(const Setting<T>& s, const Step<T>& z) {
  const Approx<T> beta = s.beta(z.t);
  return {Claim::storm_distance,
          {{square(z.next_distance),
            (1 - beta / 2) * square(z.distance) + 2 * beta * square(s.D) + 2 * square(s.eta(z.t) * z.error) / beta}}};
}

/// Lemma B.4, before the last expectation of its proof. `increment` is E_t ‖z_{t+1} − z_t‖².
template <Scalar T>
Statement<T> storm_increment(const Setting<T>& s, const Step<T>& last, const Approx<T>& increment) {
  const Steps t = last.t + 1;
  const Approx<T> n = t + 1;
  const Approx<T> eta = s.eta(t);
  const Approx<T> ratio = eta / s.eta(t - 1);
  return {Claim::storm_increment,
          {{increment, (1 + 1 / (4 * n)) * (square(ratio - s.beta(t)) + square(eta * s.L)) * square(last.increment) +
                           10 * n * square((ratio * s.beta(t - 1) - s.beta(t)) * last.radius) +
                           10 * n * square(eta * s.alpha(t) * last.error) + square(eta) * storm_noise_bound(s, last)}}};
}

/// Full expectations of the squared norms in the step z_t → z_{t+1}.
template <Scalar T>
struct MeanSquares {
  Approx<T> distance, radius, error, increment;
};

/// Lemma B.1: its first three bounds at t ≥ 0, and its fourth at t + 1.
template <Scalar T>
Statement<T> storm_induction(const Setting<T>& s, Steps t, const MeanSquares<T>& mean) {
  const Approx<T> C = s.C();
  return {Claim::storm_induction,
          {{mean.distance, C},
           {mean.radius, 4 * C},
           {mean.error, s.Gamma() * C / (t + 1)},
           {mean.increment, 256 * C / square<Approx<T>>(t + 2)}}};
}

/// Theorem 3.2, for t ≥ 1. `mean_residual` is E Res(z_t).
template <Scalar T>
Statement<T> storm_rate(const Setting<T>& s, Steps t, const Approx<T>& mean_residual) {
  return {Claim::storm_rate, {{mean_residual, 27 * s.H * max(s.sigma, 4 * s.D) / sqrt(Approx<T>(t))}}};
}

}  // namespace halpern::detail::claims
