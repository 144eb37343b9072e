#pragma once

#include "claims/statement.hpp"

/// Lemmas 2.5 and 2.6. `z` is a step z̄_t → z̄_{t+1} of the noise-free sequence, and t ≥ 0.
namespace halpern::detail::claims {

/// The recursion in the proof of Lemma 2.5.
template <Scalar T>
Statement<T> boundedness_step(const Setting<T>& s, const Step<T>& z) {
  return {Claim::boundedness_step, {{z.next_distance, s.M(z.t) * z.distance + s.beta(z.t) * s.D}}};
}

/// Lemma 2.5.
template <Scalar T>
Statement<T> boundedness(const Setting<T>& s, const Step<T>& z) {
  return {Claim::boundedness, {{z.distance, 3 * s.D / 2}, {z.radius, 5 * s.D / 2}}};
}

/// The recursion in the proof of Lemma 2.6. `next_increment` is ‖z̄_{t+2} − z̄_{t+1}‖.
template <Scalar T>
Statement<T> increment_step(const Setting<T>& s, const Step<T>& z, const Approx<T>& next_increment) {
  const Approx<T> shifted = z.t + s.a;
  return {
      Claim::increment_step,
      {{next_increment, (1 - 3 / (2 * (shifted + 1))) * z.increment + 5 * s.a * s.D / (8 * shifted * (shifted + 1))}}};
}

/// Lemma 2.6, first part.
template <Scalar T>
Statement<T> increment(const Setting<T>& s, const Step<T>& z) {
  return {Claim::increment, {{z.increment, 5 * s.a * s.D / (4 * (z.t + s.a))}}};
}

/// Lemma 2.6, second part, for z̄_{t+1}.
template <Scalar T>
Statement<T> reference_residual(const Setting<T>& s, const Step<T>& z) {
  const Approx<T> root = fourth_root(z.t + s.a);
  return {Claim::reference_residual,
          {{z.next_residual, 5 * s.a * s.H * s.D / (2 * root) * (1.5 + s.L / (2 * s.H * root * root * root))}}};
}

}  // namespace halpern::detail::claims
