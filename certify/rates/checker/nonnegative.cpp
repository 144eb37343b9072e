#include "certify/rates/checker/nonnegative.hpp"

#include <map>

#include "certify/interval.hpp"
#include "certify/interval_matrix.hpp"

namespace halpern::detail::rates {
namespace {

Interval whole_power(const Interval& base, int exponent) {
  Interval power(1);
  for (int k = 0; k < abs(exponent); ++k) power = power * base;
  return exponent < 0 ? Interval(1) / power : power;
}

Interval positive_root(const Interval& value, int degree) { return exponential(logarithm(value) / Rational(degree)); }

Interval s_at(const Clock& clock, Steps t) {
  return positive_root(Rational(1 / (clock.speed * (t + clock.shift))), clock.degree);
}

/// `symbols` holds s and as many roots as x needs.
Interval value_of(const Laurent& x, const std::vector<Interval>& symbols) {
  Interval sum;
  for (const auto& [powers, factor] : x.terms()) {
    Interval term(factor);
    for (std::size_t j = 0; j < powers.size(); ++j) {
      if (powers[j] != 0) term = term * whole_power(symbols.at(j), powers[j]);
    }
    sum += term;
  }
  return sum;
}

/// The coefficients of x^k (1 − x)^(degree − k) in a polynomial that has those of x^k.
template <class Number>
std::vector<Number> in_bernstein_form(std::vector<Number> polynomial) {
  for (std::size_t end = 1; end < polynomial.size(); ++end) {
    for (std::size_t k = end; k > 0; --k) polynomial[k] += polynomial[k - 1];
  }
  return polynomial;
}

/// A product of roots is within error · s^n of the polynomial, which has n coefficients, for s up to the reach.
struct RootModel {
  std::vector<Rational> polynomial;
  Interval error;
};

/// For W = ρ^q and p > 0, |ρ − p| ≤ |W − p^q| / p^(q − 1).
std::optional<RootModel> model_of_roots(const Clock& clock, const Powers& powers, int count, const Rational& reach) {
  RootModel model{clock.root_series(powers, count), {}};
  Laurent p;
  Interval least(model.polynomial.front());
  for (int k = 0; k < count; ++k) {
    p += power_of_s(k, model.polynomial[k]);
    if (k > 0) least += -absolute(model.polynomial[k] * whole_power(reach, k));
  }
  const Laurent excess = clock.radicand(powers) - raised(p, clock.degree);
  if (!least.is_positive() || (!excess.empty() && excess.least_power() < count)) return std::nullopt;
  for (const auto& [of_s, factor] : excess.terms())
    model.error += absolute(factor * whole_power(reach, of_s[0] - count));
  model.error = model.error / whole_power(least, clock.degree - 1);
  return model;
}

/// Writes entries as polynomials in x = s/reach, and a remainder of at most some multiple of x^degree.
class TailExpander {
 public:
  TailExpander(const Clock& clock, const Tail& tail, int count) : clock_(clock), tail_(tail), count_(count) {}

  struct Expansion {
    std::vector<Interval> polynomial;
    Interval remainder{};
  };

  /// Nothing if the entry has a pole at s = 0.
  std::optional<Expansion> operator()(const Laurent& entry) {
    Expansion result{std::vector<Interval>(tail_.degree + 1)};
    std::map<int, Rational> sums;
    for (auto [powers, factor] : entry.terms()) {
      const int of_s = std::exchange(powers[0], 0);
      if (std::ranges::min(powers) < 0) return std::nullopt;
      if (powers == Powers{}) {
        sums[of_s] += factor;
        continue;
      }
      if (!models_.contains(powers)) models_[powers] = model_of_roots(clock_, powers, count_, tail_.reach);
      const std::optional<RootModel>& model = models_[powers];
      if (!model || of_s + count_ < tail_.degree) return std::nullopt;
      for (int k = 0; k < count_; ++k) {
        if (model->polynomial[k] != 0) sums[of_s + k] += factor * model->polynomial[k];
      }
      result.remainder += absolute(factor * model->error * reach_to(of_s + count_));
    }
    for (const auto& [power, factor] : sums) {
      if (factor == 0) continue;
      if (power < 0) return std::nullopt;
      const Interval coefficient = factor * reach_to(power);
      if (power <= tail_.degree) result.polynomial[power] = coefficient;
      if (power > tail_.degree) result.remainder += absolute(coefficient);
    }
    return result;
  }

 private:
  const Interval& reach_to(int power) {
    while (std::ssize(reach_powers_) <= power) reach_powers_.push_back(reach_powers_.back() * tail_.reach);
    return reach_powers_[power];
  }

  const Clock& clock_;
  const Tail& tail_;
  int count_;
  std::map<Powers, std::optional<RootModel>> models_;
  std::vector<Interval> reach_powers_{Interval(1)};
};

}  // namespace

Rational bound_on_s(const Clock& clock, Steps t) { return s_at(clock, t).upper(); }

bool is_nonnegative_at(const Clock& clock, const Quadratic& matrix, Steps t) {
  std::vector<Interval> symbols{s_at(clock, t)};
  for (const Laurent& base : clock.bases) symbols.push_back(positive_root(value_of(base, symbols), clock.degree));
  IntervalMatrix values(matrix.size());
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j <= i; ++j) {
      if (!clock.is_zero(matrix(i, j))) values(i, j) = value_of(matrix(i, j), symbols);
    }
  }
  return values.is_semidefinite();
}

/// On [0, 1] the matrix is a sum of its Bernstein coefficients with weights that are not negative. The last weight is
/// x^degree, so the remainders widen the last coefficient alone.
bool is_nonnegative_in(const Clock& clock, const Quadratic& matrix, const Tail& tail, const Powers& clearing,
                       const std::vector<int>& scales) {
  std::vector<Laurent> entries;
  int least_power = 0;
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j <= i; ++j) {
      entries.push_back(clock.cleared(matrix(i, j), clearing) * power_of_s(-scales.at(i) - scales.at(j)));
      if (!entries.back().empty()) least_power = std::min(least_power, entries.back().least_power());
    }
  }
  TailExpander expand(clock, tail, tail.degree + 1 - least_power);
  std::vector<IntervalMatrix> coefficients(tail.degree + 1, IntervalMatrix(matrix.size()));
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j <= i; ++j) {
      const auto expansion = expand(entries[Quadratic::place(i, j)]);
      if (!expansion) return false;
      const std::vector<Interval> bernstein = in_bernstein_form(expansion->polynomial);
      for (int k = 0; k <= tail.degree; ++k) coefficients[k](i, j) = bernstein[k];
      coefficients.back()(i, j) += hull(expansion->remainder, -expansion->remainder);
    }
  }
  return std::ranges::all_of(coefficients, &IntervalMatrix::is_semidefinite);
}

bool is_positive_up_to(const Laurent& polynomial, const Rational& reach) {
  if (polynomial.empty() || polynomial.has_roots() || polynomial.least_power() < 0) return false;
  std::vector<Interval> coefficients(polynomial.greatest_power() + 1);
  for (const auto& [powers, factor] : polynomial.terms())
    coefficients[powers[0]] = factor * whole_power(reach, powers[0]);
  return std::ranges::all_of(in_bernstein_form(std::move(coefficients)), &Interval::is_positive);
}

}  // namespace halpern::detail::rates
