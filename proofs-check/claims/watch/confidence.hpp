#pragma once

#include <span>

namespace halpern::detail::claims {

/// The chance that one Monte Carlo check refutes a true claim. A report multiplies it by the number of such checks.
inline constexpr double risk_per_check = 1e-12;

/// A number that is above the mean with probability at most `risk`, from independent samples of any nonnegative
/// variable, however heavy its tail. NaN if a sample is not finite.
double lower_confidence_bound(std::span<const double> samples, double risk = risk_per_check);

/// Catoni's test that independent samples, of variance at most `deviation`², have a mean of at most 0. If they do, then
/// `mean` exceeds `by_chance` with probability at most `risk`.
struct MeanTest {
  double mean;  ///< with the outliers damped
  double by_chance;
};
MeanTest test_mean(std::span<const double> samples, double deviation, double risk = risk_per_check);

}  // namespace halpern::detail::claims
