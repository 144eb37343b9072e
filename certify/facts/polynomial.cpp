#include "certify/facts/polynomial.hpp"

#include <algorithm>
#include <utility>

namespace halpern::detail {

Polynomial::Polynomial(std::vector<Rational> coefficients) : coefficients_(std::move(coefficients)) {
  while (!coefficients_.empty() && coefficients_.back() == 0) coefficients_.pop_back();
}

Rational Polynomial::at(const mpz_class& t) const {
  Rational value;
  for (std::size_t i = coefficients_.size(); i-- > 0;) value = value * t + coefficients_[i];
  return value;
}

Polynomial Polynomial::without_root(const Rational& root) const {
  if (is_zero()) return {};
  // Horner's rule leaves the remainder in the first place and the quotient after it.
  std::vector<Rational> horner = coefficients_;
  for (std::size_t i = horner.size() - 1; i-- > 0;) horner[i] += root * horner[i + 1];
  return horner[0] == 0 ? Polynomial({horner.begin() + 1, horner.end()}).without_root(root) : *this;
}

Polynomial operator+(const Polynomial& x, const Polynomial& y) {
  std::vector<Rational> sum = x.coefficients_;
  sum.resize(std::max(sum.size(), y.coefficients_.size()));
  for (std::size_t i = 0; i < y.coefficients_.size(); ++i) sum[i] += y.coefficients_[i];
  return Polynomial(std::move(sum));
}

Polynomial operator-(const Polynomial& x) {
  Polynomial opposite = x;
  for (Rational& coefficient : opposite.coefficients_) coefficient = -coefficient;
  return opposite;
}

Polynomial operator*(const Polynomial& x, const Polynomial& y) {
  if (x.is_zero() || y.is_zero()) return {};
  std::vector<Rational> product(x.coefficients_.size() + y.coefficients_.size() - 1);
  for (std::size_t i = 0; i < x.coefficients_.size(); ++i) {
    for (std::size_t j = 0; j < y.coefficients_.size(); ++j) product[i + j] += x.coefficients_[i] * y.coefficients_[j];
  }
  return Polynomial(std::move(product));
}

namespace {

using Integers = std::vector<mpz_class>;

Integers clear_denominators(const Polynomial& polynomial) {
  mpz_class common = 1;
  for (const Rational& coefficient : polynomial.coefficients()) common = lcm(common, coefficient.get_den());
  Integers result;
  for (const Rational& coefficient : polynomial.coefficients()) {
    result.emplace_back(coefficient.get_num() * (common / coefficient.get_den()));
  }
  return result;
}

int sign_of_polynomial(const Integers& coefficients, const mpz_class& t) {
  mpz_class value;
  for (std::size_t i = coefficients.size(); i-- > 0;) value = value * t + coefficients[i];
  return sgn(value);
}

/// Every positive root is below 2 max |c_i / c_n|^(1/(n-i)) over the c_i whose sign is not c_n's: from there on the
/// leading term outweighs all of those together.
long root_bound_bits(const Integers& coefficients) {
  const auto bits = [](const mpz_class& x) { return static_cast<long>(mpz_sizeinbase(x.get_mpz_t(), 2)); };
  const mpz_class& leading = coefficients.back();
  long bound = 0;
  for (std::size_t i = 0; i + 1 < coefficients.size(); ++i) {
    if (sgn(coefficients[i]) != -sgn(leading)) continue;
    const auto distance = static_cast<long>(coefficients.size() - 1 - i);
    bound = std::max(bound, (bits(coefficients[i]) - bits(leading) + distance) / distance);
  }
  return bound + 1;
}

/// Between the fences of its derivative a polynomial is strictly monotone, so it has a root there only if it changes
/// sign.
Integers fence_between(const Integers& coefficients, const mpz_class& first, const mpz_class& last) {
  if (coefficients.size() == 1) return {first, last};
  Integers derivative;
  for (std::size_t i = 1; i < coefficients.size(); ++i) derivative.emplace_back(coefficients[i] * i);
  const Integers turns = fence_between(derivative, first, last);

  Integers fences{first};
  const auto add = [&](const mpz_class& fence) {
    if (fence > fences.back()) fences.push_back(fence);
  };
  for (std::size_t i = 1; i < turns.size(); ++i) {
    mpz_class low = turns[i - 1];
    mpz_class high = turns[i];
    const int low_sign = sign_of_polynomial(coefficients, low);
    if (low_sign * sign_of_polynomial(coefficients, high) < 0) {
      while (high - low > 1) {
        // Across many orders of magnitude the geometric mean is much quicker.
        const mpz_class middle =
            low >= 0 && high > 4 * (low + 1) ? mpz_class(sqrt((low + 1) * high)) : (low + high) / 2;
        (sign_of_polynomial(coefficients, middle) == low_sign ? low : high) = middle;
      }
      add(low);
      add(high);
    }
    add(turns[i]);
  }
  return fences;
}

}  // namespace

std::optional<Integers> fence_roots(const Polynomial& polynomial, const mpz_class& first, long largest_bits) {
  const Integers coefficients = clear_denominators(polynomial);
  const long bits = root_bound_bits(coefficients);
  if (bits > largest_bits) return std::nullopt;
  return fence_between(coefficients, first, first + (mpz_class(1) << bits));
}

}  // namespace halpern::detail
