#include "claims/watch/confidence.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace halpern::detail::claims {

// For independent X_i ≥ 0 of mean μ and any c > 0, the product of (X_i + c)/(μ + c) has mean 1. By Markov's inequality
// it passes 1/δ with probability at most δ, and otherwise μ ≥ δ^(1/n) · geometric mean(X_i + c) − c. The risk is shared
// among all powers of two, so that c may be chosen after seeing the samples.
double lower_confidence_bound(std::span<const double> samples, double risk) {
  constexpr double powers_of_two = 2100;
  if (!std::ranges::all_of(samples, [](double x) { return std::isfinite(x); })) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const auto count = static_cast<double>(samples.size());
  double mean = 0;
  for (const double x : samples) mean += x / count;
  if (mean <= 0) return 0;
  double relative_variance = 0;
  for (const double x : samples) relative_variance += (x / mean - 1) * (x / mean - 1) / count;

  const double penalty = std::log(powers_of_two / risk) / count;
  const auto bound_near = [&](double share_of_mean) {
    const double c = std::ldexp(1.0, std::ilogb(share_of_mean * mean));
    double mean_log = 0;
    for (const double x : samples) mean_log += std::log((x + c) / (mean + c)) / count;
    return (mean + c) * std::exp(mean_log - penalty) - c;
  };
  // To second order the best c is the deviation over √(2 penalty), less the mean. Outliers make that too large.
  const double second_order = std::max(std::sqrt(relative_variance / (2 * penalty)) - 1, 0.25);
  return std::max({0.0, bound_near(1.0 / 64), bound_near(second_order)});
}

// With ψ(x) = ln(1 + x + x²/2), E exp ψ(λX) ≤ exp(λ² deviation²/2), and Markov's inequality does the rest.
MeanTest test_mean(std::span<const double> samples, double deviation, double risk) {
  const auto count = static_cast<double>(samples.size());
  const double width = std::sqrt(-2 * std::log(risk) / count);
  double sum = 0;
  for (const double sample : samples) {
    const double x = width * sample / deviation;
    sum += std::log1p(x + x * x / 2);
  }
  return {.mean = deviation * sum / (count * width), .by_chance = deviation * width};
}

}  // namespace halpern::detail::claims
