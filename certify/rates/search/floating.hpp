#pragma once

#include "certify/rates/statement/timed_method.hpp"

/// Between the exact functions of t and floating point.
namespace halpern::detail::rates {

/// The values of a clock's symbols at one t.
class Instant {
 public:
  Instant(const Clock& clock, double t);

  [[nodiscard]] double s() const { return symbols_.front(); }
  double operator()(const Laurent& x) const;

 private:
  std::vector<double> symbols_;
};

/// A small fraction times one or two of the method's own numbers, if one is near enough to the value, or within
/// its relative `doubt`.
std::optional<Rational> recognised(double value, const TimedMethod& method, double doubt = 0);

/// With so many significant decimal digits.
Rational short_decimal_near(double value, int digits);

}  // namespace halpern::detail::rates
