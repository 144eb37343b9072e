#include "certify/facts/surd.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace halpern::detail {
namespace {

using Terms = std::vector<Polynomial>;
using Radicands = std::vector<Terms>;

/// x + y sqrt(radicand), for the last root that the terms use.
struct Split {
  Split(const Terms& terms, const Radicands& radicands)
      : x(terms.begin(), terms.begin() + std::ssize(terms) / 2),
        y(terms.begin() + std::ssize(terms) / 2, terms.end()),
        radicand(&radicands.at(std::countr_zero(x.size()))) {}
  Terms x, y;
  const Terms* radicand;
};

Terms add_terms(Terms x, const Terms& y) {
  x.resize(std::max(x.size(), y.size()));
  for (std::size_t i = 0; i < y.size(); ++i) x[i] = x[i] + y[i];
  return x;
}

Terms multiply_terms(Terms left, Terms right, const Radicands& radicands) {
  const std::size_t size = std::max(left.size(), right.size());
  if (size == 1) return {left[0] * right[0]};
  left.resize(size);
  right.resize(size);
  const auto times = [&](const Terms& x, const Terms& y) { return multiply_terms(x, y, radicands); };
  const Split u(left, radicands);
  const Split v(right, radicands);
  Terms product = add_terms(times(u.x, v.x), times(times(u.y, v.y), *u.radicand));
  for (Polynomial& term : add_terms(times(u.x, v.y), times(u.y, v.x))) product.push_back(std::move(term));
  return product;
}

/// x^2 - y^2 radicand, which has one root fewer.
Terms times_conjugate(const Split& split, const Radicands& radicands) {
  Terms subtrahend = multiply_terms(multiply_terms(split.y, split.y, radicands), *split.radicand, radicands);
  for (Polynomial& term : subtrahend) term = -term;
  return add_terms(multiply_terms(split.x, split.x, radicands), subtrahend);
}

Terms constant_terms(const Terms& terms, const mpz_class& t) {
  Terms constants;
  for (const Polynomial& term : terms) constants.emplace_back(std::vector{term.at(t)});
  return constants;
}

int sign_of_constant(const Terms& terms, const Radicands& radicands) {
  if (terms.size() == 1) return sgn(terms[0].at(0));
  const Split split(terms, radicands);
  const int x_sign = sign_of_constant(split.x, radicands);
  const int y_sign = sign_of_constant(split.y, radicands) * sign_of_constant(*split.radicand, radicands);
  if (x_sign * y_sign >= 0) return x_sign != 0 ? x_sign : y_sign;
  return x_sign * sign_of_constant(times_conjugate(split, radicands), radicands);
}

BigFloat value_of_terms(const Terms& terms, const Radicands& radicands, const mpz_class& t) {
  if (terms.size() == 1) return BigFloat(terms[0].at(t));
  const Split split(terms, radicands);
  return value_of_terms(split.x, radicands, t) +
         value_of_terms(split.y, radicands, t) * sqrt(abs(value_of_terms(*split.radicand, radicands, t)));
}

}  // namespace

Surd Surd::t_plus(const Rational& shift) {
  Surd result = 0;
  result.terms_ = {Polynomial({shift, 1})};
  return result;
}

Surd Surd::over_t_plus(const Rational& shift) {
  Surd result = 1;
  result.divisors_[shift] = 1;
  return result;
}

const Radicands& Surd::radicands() const {
  static const Radicands none;
  return radicands_ ? *radicands_ : none;
}

Terms Surd::numerator_over(const Divisors& divisors) const {
  Terms terms = terms_;
  for (const auto& [shift, exponent] : divisors) {
    const auto own = divisors_.find(shift);
    for (int i = own == divisors_.end() ? 0 : own->second; i < exponent; ++i) {
      for (Polynomial& term : terms) term = term * Polynomial({shift, 1});
    }
  }
  return terms;
}

Surd operator+(const Surd& x, const Surd& y) {
  Surd sum = x;
  if (!sum.radicands_) sum.radicands_ = y.radicands_;
  for (const auto& [shift, exponent] : y.divisors_) sum.divisors_[shift] = std::max(sum.divisors_[shift], exponent);
  sum.terms_ = add_terms(x.numerator_over(sum.divisors_), y.numerator_over(sum.divisors_));
  return sum;
}

Surd operator*(const Surd& x, const Surd& y) {
  Surd product = x;
  if (!product.radicands_) product.radicands_ = y.radicands_;
  for (const auto& [shift, exponent] : y.divisors_) product.divisors_[shift] += exponent;
  product.terms_ = multiply_terms(x.terms_, y.terms_, product.radicands());
  return product;
}

bool Surd::is_zero() const { return std::ranges::all_of(terms_, &Polynomial::is_zero); }

int Surd::sign_at(const mpz_class& t) const {
  Radicands constants;
  for (const Terms& radicand : radicands()) constants.push_back(constant_terms(radicand, t));
  return sign_of_constant(constant_terms(terms_, t), constants);
}

BigFloat Surd::value_at(const mpz_class& t) const {
  BigFloat value = value_of_terms(terms_, radicands(), t);
  for (const auto& [shift, exponent] : divisors_) value /= pow(BigFloat(Rational(t + shift)), BigFloat(exponent));
  return value;
}

Polynomial Surd::norm() const {
  Terms terms = terms_;
  while (terms.size() > 1) terms = times_conjugate(Split(terms, radicands()), radicands());
  // The divisors are positive, so their powers only add to the degree.
  for (const auto& [shift, exponent] : divisors_) terms[0] = terms[0].without_root(-shift);
  return terms[0];
}

Surd Radicals::sqrt(const Surd& x) {
  // Over a denominator with even exponents only the numerator needs a root.
  Surd::Divisors even = x.divisors_;
  for (auto& [shift, exponent] : even) exponent += exponent % 2;
  const std::size_t half = std::size_t{1} << radicands_->size();
  radicands_->push_back(x.numerator_over(even));

  Surd root = 0;
  root.terms_.resize(2 * half);
  root.terms_[half] = Polynomial({1});
  for (const auto& [shift, exponent] : even) root.divisors_[shift] = exponent / 2;
  root.radicands_ = radicands_;
  return root;
}

}  // namespace halpern::detail
