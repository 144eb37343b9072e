#include "halpern/solve/guarantee.hpp"

#include "halpern/scalars/require.hpp"

namespace halpern {
namespace {

/// Covers the rounding of a few operations, pow among them, and of the exponent that pow magnifies by a logarithm.
constexpr double safety = 1 + 1e-12;

}  // namespace

std::optional<double> Guarantee::bound(Steps t) const {
  if (!constant || t < 1) return std::nullopt;
  return detail::finite_or_absent(safety * *constant / pow(static_cast<double>(t) + shift, rate));
}

std::optional<double> Guarantee::gap_bound(Steps t) const {
  const std::optional<double> g = bound(t);
  if (!g || !gap_factors) return std::nullopt;
  return detail::finite_or_absent(safety * (gap_factors->linear + gap_factors->quadratic * *g) * *g);
}

std::optional<double> Guarantee::steps_for(double accuracy) const {
  detail::require_positive("the accuracy", accuracy);
  if (!constant || rate <= 0) return std::nullopt;
  return detail::finite_or_absent(std::max(1.0, ceil(pow(square(safety) * *constant / accuracy, 1 / rate) - shift)));
}

std::optional<double> Guarantee::steps_for_gap(double accuracy) const {
  detail::require_positive("the accuracy", accuracy);
  if (!gap_factors) return std::nullopt;
  const auto [linear, quadratic] = *gap_factors;
  // The positive root of quadratic · g² + linear · g = accuracy, in the form that does not cancel.
  const double root = 2 * accuracy / (linear + hypot(linear, 2 * sqrt(quadratic) * sqrt(accuracy)));
  return root > 0 ? steps_for(root / square(safety)) : std::nullopt;
}

}  // namespace halpern
