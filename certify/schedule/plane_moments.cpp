#include "certify/schedule/plane_moments.hpp"

namespace halpern::detail {

PlaneMoments::PlaneMoments(Method method, const PlaneProblem& problem, const Schedule<double>& schedule)
    : storm_(method == Method::storm),
      problem_(problem),
      schedule_(schedule),
      mean_(problem.D),
      error_(square(problem.sigma)) {}

void PlaneMoments::step() {
  const double beta = schedule_.beta(t_);
  const double eta = schedule_.eta(t_);
  ++t_;
  // Single-call is storm with α = 1.
  const double alpha = storm_ ? schedule_.alpha(t_) : 1;
  const auto variance_of = [&](std::complex<double> factor) {  // of factor · z − η ε
    return std::norm(factor) * variance_ - 2 * eta * (factor * covariance_).real() + square(eta) * error_;
  };

  // z' = factor · z + β z₀ − η ε, and ε' = (1 − α) ε + ξ₁ B ((z' − z₀) − (1 − α)(z − z₀)) + ξ₂ α sigma.
  const std::complex<double> factor = 1 - beta - eta * problem_.slope;
  const std::complex<double> difference = alpha - beta - eta * problem_.slope;
  const double moved = std::norm(difference * mean_ + (beta - alpha) * problem_.D) + variance_of(difference);
  variance_ = variance_of(factor);
  mean_ = factor * mean_ + beta * problem_.D;
  covariance_ = (1 - alpha) * (factor * covariance_ - eta * error_);
  error_ = square(1 - alpha) * error_ + square(problem_.B) * moved + square(alpha * problem_.sigma);
}

double PlaneMoments::rms_residual() const {
  return std::sqrt(std::norm(problem_.slope) * (std::norm(mean_) + variance_));
}

}  // namespace halpern::detail
