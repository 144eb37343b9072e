#pragma once

#include "claims/statement.hpp"

/// What the paper assumes of a problem. `apart` is ‖x − y‖ throughout.
namespace halpern::detail::claims {

/// Assumption 1.1: −⟨G(x) − G(y), x − y⟩ ≤ 0.
template <Scalar T>
Statement<T> monotone(const Approx<T>& inner_product) {
  return {Claim::monotone, {{0 - inner_product, 0}}};
}

/// Assumption 1.1: ‖G(x) − G(y)‖ ≤ L ‖x − y‖.
template <Scalar T>
Statement<T> lipschitz(const Approx<T>& L, const Approx<T>& change, const Approx<T>& apart) {
  return {Claim::lipschitz, {{change, L * apart}}};
}

/// The prox P of a convex r is firmly nonexpansive: both P and 2P − I move x and y no farther apart.
template <Scalar T>
Statement<T> prox_nonexpansive(const Approx<T>& images_apart, const Approx<T>& reflections_apart,
                               const Approx<T>& apart) {
  return {Claim::prox_nonexpansive, {{images_apart, apart}, {reflections_apart, apart}}};
}

/// Assumption 1.2: ‖E G̃(z) − G(z)‖ ≤ 0. A sampled mean is allowed what chance can explain.
template <Scalar T>
Statement<T> unbiased(const Approx<T>& bias, const Approx<T>& by_chance) {
  return {Claim::unbiased, {{bias, by_chance}}};
}

/// Assumption 1.2: E‖G̃(z) − G(z)‖² ≤ B² ‖z − z₀‖² + σ².
template <Scalar T>
Statement<T> variance(const Setting<T>& s, const Approx<T>& mean_square, const Approx<T>& radius) {
  return {Claim::variance, {{mean_square, s.variance(radius)}}};
}

/// Assumption 3.1: E‖G̃(x, ξ) − G̃(y, ξ)‖² ≤ Λ² ‖x − y‖².
template <Scalar T>
Statement<T> mean_square_lipschitz(const Setting<T>& s, const Approx<T>& mean_square, const Approx<T>& apart) {
  return {Claim::mean_square_lipschitz, {{mean_square, square(s.Lambda * apart)}}};
}

/// A solution lies within a stated D of z₀. Any w ∈ G(z) + ∂r(z) has ⟨w, z − z*⟩ ≥ 0 at every solution, so
/// ⟨w, z₀ − z⟩ / ‖w‖ ≤ ‖z₀ − z*‖ ≤ D.
template <Scalar T>
Statement<T> solution_within(const Approx<T>& inner_product, const Approx<T>& w_norm, const Approx<T>& stated_D) {
  return {Claim::solution, {{inner_product / w_norm, stated_D}}};
}

}  // namespace halpern::detail::claims
