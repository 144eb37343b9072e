#pragma once

#include "claims/statement.hpp"

/// Appendix D: lemmas about the operator and the measures, at any points. `apart` is ‖x − y‖.
namespace halpern::detail::claims {

/// Lemma D.1. `combination` is ‖α (x − y) − γ (G(x) − G(y))‖.
template <Scalar T>
Statement<T> norm_sum(const Setting<T>& s, const Approx<T>& alpha, const Approx<T>& gamma, const Approx<T>& combination,
                      const Approx<T>& apart) {
  return {Claim::norm_sum, {{combination, sqrt(square(alpha) + square(gamma * s.L)) * apart}}};
}

/// What the restricted gap over a compact U ⊆ Z depends on, besides the point.
template <Scalar T>
struct GapConstants {
  Approx<T> reach;        ///< max ‖z₀ − u‖ over U
  Approx<T> start_force;  ///< ‖G(z₀)‖
};

/// The right side of Corollary D.2, at radius = ‖z − z₀‖ and mapping = ‖𝒢_ρ(z)‖.
template <Scalar T>
Approx<T> gap_bound(const Setting<T>& s, const GapConstants<T>& U, const Approx<T>& rho, const Approx<T>& radius,
                    const Approx<T>& mapping) {
  return (U.reach + rho * U.start_force + (1 + rho * s.L) * radius) * mapping + rho * square(mapping);
}

/// Corollary D.2.
template <Scalar T>
Statement<T> gap_by_mapping(const Setting<T>& s, const GapConstants<T>& U, const Approx<T>& rho, const Approx<T>& gap,
                            const Approx<T>& radius, const Approx<T>& mapping) {
  return {Claim::gap_by_mapping, {{gap, gap_bound(s, U, rho, radius, mapping)}}};
}

/// Lemma D.3: ‖𝒢_ρ(z)‖ ≤ ‖G(z) + s‖ for s ∈ ∂r(z).
template <Scalar T>
Statement<T> mapping_below_residual(const Approx<T>& mapping, const Approx<T>& residual) {
  return {Claim::mapping_below_residual, {{mapping, residual}}};
}

/// Lemma D.3. `change` is ‖𝒢_ρ(x) − 𝒢_ρ(y)‖.
template <Scalar T>
Statement<T> mapping_lipschitz(const Setting<T>& s, const Approx<T>& rho, const Approx<T>& change,
                               const Approx<T>& apart) {
  return {Claim::mapping_lipschitz, {{change, sqrt(1 / square(rho) + square(s.L)) * apart}}};
}

}  // namespace halpern::detail::claims
