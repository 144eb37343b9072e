#include "certify/rates/statement/clock.hpp"

#include <stdexcept>

namespace halpern::detail::rates {

Clock::Clock(Rational shift_of_t, Rational speed_of_t, int root_degree)
    : shift(std::move(shift_of_t)), speed(std::move(speed_of_t)), degree(root_degree), bases{Rational(1) + u()} {}

void Clock::extend_clearing(Powers& clearing, const Laurent& x) const {
  for (const Laurent::Term& term : x.terms()) {
    for (int j = 1; j <= most_roots; ++j) {
      while (clearing[j] + term.powers[j] < 0) clearing[j] += degree;
    }
  }
}

Laurent Clock::cleared(const Laurent& x, const Powers& clearing) const {
  Laurent result = clearing == Powers{} ? x : x * Laurent(clearing, 1);
  for (std::size_t j = 0; j < bases.size(); ++j) {
    const auto is_high = [&](const Laurent::Term& term) { return term.powers[j + 1] >= degree; };
    while (std::ranges::any_of(result.terms(), is_high)) {
      std::vector<Laurent::Term> terms;
      for (const Laurent::Term& term : result.terms()) {
        if (!is_high(term)) {
          terms.push_back(term);
          continue;
        }
        for (const Laurent::Term& of_base : bases[j].terms()) {
          Powers& powers = terms.emplace_back(Laurent::Term{term.powers, term.factor * of_base.factor}).powers;
          powers[0] += of_base.powers[0];
          powers[j + 1] -= degree;
        }
      }
      result = Laurent(std::move(terms));
    }
  }
  if (!at_start) return result;
  std::vector<Laurent::Term> terms = result.terms();
  for (auto& [powers, factor] : terms) {
    for (; powers[0] < 0; powers[0] += degree) factor *= speed * shift;
    for (; powers[0] >= degree; powers[0] -= degree) factor /= speed * shift;
  }
  return Laurent(std::move(terms));
}

bool Clock::is_zero(const Laurent& x) const {
  if (x.terms().size() <= 1) return x.empty();
  Powers clearing{};
  extend_clearing(clearing, x);
  return cleared(x, clearing).empty();
}

Laurent Clock::radicand(const Powers& powers) const {
  Laurent product(1);
  for (std::size_t j = 0; j < bases.size(); ++j) product = product * raised(bases[j], powers[j + 1]);
  return product;
}

/// From degree · W · p′ = W′ · p, for the root p of W.
std::vector<Rational> Clock::root_series(const Powers& powers, int count) const {
  const Laurent whole = radicand(powers);
  std::vector<Rational> series{1};
  for (int n = 1; n < count; ++n) {
    Rational sum;
    for (const auto& [of_s, factor] : whole.terms()) {
      const int k = of_s[0];
      if (k > 0 && k <= n) sum += factor * series[n - k] * (k - degree * (n - k));
    }
    series.emplace_back(sum / (degree * n));
  }
  return series;
}

Laurent one_step_later(const Laurent& x) {
  if (x.has_roots()) throw std::logic_error("a root has no value one step later");
  std::vector<Laurent::Term> terms = x.terms();
  for (Laurent::Term& term : terms) term.powers[1] = -term.powers[0];
  return Laurent(std::move(terms));
}

}  // namespace halpern::detail::rates
