#include "certify/rates/search/floating.hpp"

#include <fmt/core.h>

namespace halpern::detail::rates {

Instant::Instant(const Clock& clock, double t)
    : symbols_{pow(clock.speed.get_d() * (t + clock.shift.get_d()), -1.0 / clock.degree)} {
  for (const Laurent& base : clock.bases) symbols_.push_back(pow((*this)(base), 1.0 / clock.degree));
}

double Instant::operator()(const Laurent& x) const {
  double sum = 0;
  for (const auto& [powers, factor] : x.terms()) {
    double term = factor.get_d();
    for (std::size_t j = 0; j < symbols_.size(); ++j) {
      for (int k = 0; k < abs(powers[j]); ++k) term = powers[j] > 0 ? term * symbols_[j] : term / symbols_[j];
    }
    sum += term;
  }
  return sum;
}

std::optional<Rational> recognised(double value, const TimedMethod& method, double doubt) {
  std::vector<Rational> units{1, method.setting.L, 1 / method.setting.L};
  for (const Laurent& scalar : method.scalars) {
    if (scalar.terms().size() != 1) continue;
    units.emplace_back(abs(scalar.terms().front().factor));
    units.emplace_back(1 / units.back());
  }
  std::vector<Rational> products;
  for (const Rational& unit : units) {
    for (const Rational& other : units) products.emplace_back(unit * other);
  }
  struct Trial {
    std::span<const Rational> units;
    int most;
    double tolerance;
  };
  // The more candidates there are, the nearer one must be.
  const std::span plain = std::span(units).first(3);
  for (const auto& [candidates, most, tolerance] :
       {Trial{plain, 2, 1e-4}, {units, 4, 1e-5}, {plain, 40, 1e-6}, {products, 4, 1e-7}, {plain, 4, 2e-3}}) {
    for (const Rational& unit : candidates) {
      for (int denominator = 1; denominator <= most; ++denominator) {
        const double numerator = value / unit.get_d() * denominator;
        const double whole = std::round(numerator);
        if (whole != 0 && abs(whole) <= most && abs(numerator - whole) < std::max(tolerance, doubt) * abs(whole))
          return unit * whole / denominator;
      }
    }
  }
  return std::nullopt;
}

Rational short_decimal_near(double value, int digits) {
  return parse_rational(fmt::format("{:.{}e}", value, digits - 1));
}

}  // namespace halpern::detail::rates
