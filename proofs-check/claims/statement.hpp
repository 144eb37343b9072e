#pragma once

#include <vector>

#include "claims/approx.hpp"
#include "claims/catalogue.hpp"
#include "halpern/methods/schedule.hpp"

namespace halpern::detail::claims {

/// left ≤ right.
template <Scalar T>
struct Inequality {
  Approx<T> left;
  Approx<T> right;
};

/// A claim at one t. Some claims have several parts.
template <Scalar T>
struct Statement {
  Claim claim;
  std::vector<Inequality<T>> parts;
};

/// The letters that every claim may use. D is ‖z₀ − z*‖, and the step sizes come from the shipped Schedule.
template <Scalar T>
struct Setting {
  Approx<T> L, B, sigma, Lambda, D;
  Approx<T> a, H;
  Schedule<T> schedule;

  [[nodiscard]] Approx<T> beta(Steps t) const { return Approx<T>::rounded(schedule.beta(t), 2); }
  [[nodiscard]] Approx<T> alpha(Steps t) const { return Approx<T>::rounded(schedule.alpha(t), 2); }
  [[nodiscard]] Approx<T> eta(Steps t) const { return Approx<T>::rounded(schedule.eta(t), 6); }
  /// M_t, by which Lemma D.1 contracts one step.
  [[nodiscard]] Approx<T> M(Steps t) const { return sqrt(square(1 - beta(t)) + square(eta(t) * L)); }
  /// The right side of Assumption 1.2 at a point so far from z₀.
  [[nodiscard]] Approx<T> variance(const Approx<T>& radius) const { return square(sigma) + square(B * radius); }

  /// V_* of Lemma 2.7.
  [[nodiscard]] Approx<T> V() const { return 25 * square(B * D) / 2 + square(sigma); }
  /// Γ and C of Lemma B.1.
  [[nodiscard]] Approx<T> Gamma() const { return 1024 * square(Lambda) + 4 + 16 * square(B); }
  [[nodiscard]] Approx<T> C() const { return max(square(sigma), 16 * square(D)); }
};

/// The norms in one step z_t → z_{t+1} that moves along v_t, which is G(z_t), a sample of it, or storm's estimator.
template <Scalar T>
struct Step {
  Steps t;
  Approx<T> distance;       ///< ‖z_t − z*‖
  Approx<T> next_distance;  ///< ‖z_{t+1} − z*‖
  Approx<T> radius;         ///< ‖z_t − z₀‖
  Approx<T> next_radius;    ///< ‖z_{t+1} − z₀‖
  Approx<T> increment;      ///< ‖z_{t+1} − z_t‖
  Approx<T> error;          ///< ‖v_t − G(z_t)‖
  Approx<T> next_residual;  ///< ‖G(z_{t+1}) + s_{t+1}‖, for the s_{t+1} ∈ ∂r(z_{t+1}) that the prox yields
};

}  // namespace halpern::detail::claims
