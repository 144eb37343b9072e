#include "certify/rates/search/floating.hpp"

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

std::optional<Rational> recognised(double value, const TimedMethod& method) {
  std::vector<Rational> units{1, method.setting.L, 1 / method.setting.L};
  for (const Laurent& scalar : method.scalars) {
    if (scalar.terms().size() != 1) continue;
    units.emplace_back(abs(scalar.terms().front().factor));
    units.emplace_back(1 / units.back());
  }
  // The plainest come first.
  for (const int most : {1, 4, 40}) {
    for (const Rational& unit : std::span(units).first(most > 4 ? 3 : units.size())) {
      for (int denominator = 1; denominator <= most; ++denominator) {
        const double numerator = value / unit.get_d() * denominator;
        const double whole = std::round(numerator);
        if (whole != 0 && abs(whole) <= most && abs(numerator - whole) < 1e-3 * abs(whole))
          return unit * whole / denominator;
      }
    }
  }
  return std::nullopt;
}

}  // namespace halpern::detail::rates
