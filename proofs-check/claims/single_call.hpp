#pragma once

#include "claims/operator_lemmas.hpp"

/// Algorithm 1. `apart` is ‖z_t − z̄_t‖, and ρ = 1/L.
namespace halpern::detail::claims {

/// The recursion in the proof of Lemma 2.7. `next_square` is E_t ‖z_{t+1} − z̄_{t+1}‖².
template <Scalar T>
Statement<T> tracking_step(const Setting<T>& s, Steps t, const Approx<T>& apart, const Approx<T>& next_square) {
  const Approx<T> eta_squared = square(s.eta(t));
  return {Claim::tracking_step,
          {{next_square, (square(1 - s.beta(t)) + eta_squared * (square(s.L) + 2 * square(s.B))) * square(apart) +
                             eta_squared * s.V()}}};
}

template <Scalar T>
Approx<T> tracking_bound(const Setting<T>& s, Steps t) {
  return s.V() / (square(s.H) * (s.a - 0.5) * sqrt(t + s.a));
}

/// Lemma 2.7, first part. `mean_square` is E‖z_t − z̄_t‖².
template <Scalar T>
Statement<T> tracking(const Setting<T>& s, Steps t, const Approx<T>& mean_square) {
  return {Claim::tracking, {{mean_square, tracking_bound(s, t)}}};
}

/// Lemma 2.7, second part, before the expectation is taken. `radius` is ‖z_t − z₀‖.
template <Scalar T>
Statement<T> tracking_radius(const Setting<T>& s, const Approx<T>& radius, const Approx<T>& apart) {
  return {Claim::tracking_radius, {{square(radius), 25 * square(s.D) / 2 + 2 * square(apart)}}};
}

/// The bound on rms ‖𝒢_ρ(z_t)‖ that the proof of Theorem 2.1 reaches, for t ≥ 1.
template <Scalar T>
Approx<T> mapping_bound(const Setting<T>& s, Steps t) {
  const Approx<T> K_squared = 25 * square(s.a * s.H * s.D) / 8 * square(3 + s.L / (s.H * sqrt(s.a * sqrt(s.a)))) +
                              4 * square(s.L) * s.V() / (square(s.H) * (s.a - 0.5));
  return sqrt(K_squared) / fourth_root(t - 1 + s.a);
}

/// Theorem 2.1. `mean_square` is E‖𝒢_ρ(z_t)‖².
template <Scalar T>
Statement<T> single_call_rate(const Setting<T>& s, Steps t, const Approx<T>& mean_square) {
  return {Claim::single_call_rate, {{sqrt(mean_square), mapping_bound(s, t)}}};
}

/// Corollary D.2 with the bounds of Lemma 2.7 and Theorem 2.1 in it.
template <Scalar T>
Approx<T> expected_gap_bound(const Setting<T>& s, const GapConstants<T>& U, Steps t) {
  const Approx<T> radius = sqrt(25 * square(s.D) / 2 + 2 * tracking_bound(s, 0));
  return gap_bound(s, U, 1 / s.L, radius, mapping_bound(s, t));
}

/// Corollary 2.2. `mean_gap` is E max ⟨G(z_t), z_t − u⟩ over U.
template <Scalar T>
Statement<T> gap_rate(const Setting<T>& s, const GapConstants<T>& U, Steps t, const Approx<T>& mean_gap) {
  return {Claim::gap_rate, {{mean_gap, expected_gap_bound(s, U, t)}}};
}

/// Corollary C.1. `mean_gap` is E[max f(x_t, y) − min f(x, y_t)] over U = U_x × U_y.
template <Scalar T>
Statement<T> minimax_gap(const Setting<T>& s, const GapConstants<T>& U, Steps t, const Approx<T>& mean_gap) {
  return {Claim::minimax_gap, {{mean_gap, expected_gap_bound(s, U, t)}}};
}

/// Section 2.1, for t ≥ 1 on a set of diameter at most Δ. `mean_gap` is E gap(z_t) and `mean_regret` is E Reg_t(u).
/// With H = L + (U + σ)/Δ the factor H Δ² is the paper's Δ (L Δ + U + σ).
template <Scalar T>
Statement<T> regret(const Setting<T>& s, const Approx<T>& Delta, Steps t, const Approx<T>& mean_gap,
                    const Approx<T>& mean_regret) {
  const Approx<T> scale = s.H * square(Delta);
  return {Claim::regret,
          {{mean_gap, 27 * scale / fourth_root<T>(t + 1)}, {mean_regret, 36 * scale * t / fourth_root<T>(t)}}};
}

}  // namespace halpern::detail::claims
