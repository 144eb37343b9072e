#pragma once

#include <complex>

#include "halpern/methods/method.hpp"
#include "halpern/methods/schedule.hpp"

namespace halpern::detail {

/// An unconstrained problem in the complex plane, with z* = 0 and z₀ = D:
///
///     G̃(z) = slope · z + ξ₁ B (z − z₀) + ξ₂ sigma,   ξ₁ and ξ₂ independent fair signs.
///
/// G is monotone if Re slope ≥ 0. Its L is |slope|, and its Λ² is |slope|² + B².
struct PlaneProblem {
  std::complex<double> slope;
  double B, sigma, D;
};

/// The first and second moments of a method's iterates on a PlaneProblem, which obey a closed linear recursion.
class PlaneMoments {
 public:
  PlaneMoments(Method method, const PlaneProblem& problem, const Schedule<double>& schedule);

  void step();
  /// √E|G(z_t)|². Without constraints that is both the tangent residual and the gradient mapping.
  [[nodiscard]] double rms_residual() const;

 private:
  bool storm_;
  PlaneProblem problem_;
  Schedule<double> schedule_;
  Steps t_ = 0;
  // With ε_t the error of the direction that step t uses:
  std::complex<double> mean_;        // E z_t
  double variance_ = 0;              // E|z_t − E z_t|²
  std::complex<double> covariance_;  // E z_t conj(ε_t)
  double error_;                     // E|ε_t|²
};

}  // namespace halpern::detail
