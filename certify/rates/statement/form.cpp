#include "certify/rates/statement/form.hpp"

#include <stdexcept>

#include "halpern/parallel/interruption.hpp"

namespace halpern::detail::rates {

Form Form::unit(int basis) {
  Form form{std::vector<Laurent>(basis + 1)};
  form.coefficients.back() = Rational(1);
  return form;
}

Form operator+(Form x, const Form& y) {
  x.coefficients.resize(std::max(x.size(), y.size()));
  for (int i = 0; i < y.size(); ++i) x.coefficients[i] += y.coefficients[i];
  return x;
}

Form operator-(Form x, const Form& y) { return std::move(x) + Rational(-1) * y; }

Form operator*(const Laurent& factor, Form x) {
  for (Laurent& coefficient : x.coefficients) coefficient = factor * coefficient;
  return x;
}

bool is_same_vector(const Clock& clock, const Form& x, const Form& y) {
  for (int i = std::max(x.size(), y.size()) - 1; i >= 0; --i) {
    if (!clock.is_zero(x.at(i) - y.at(i))) return false;
  }
  return true;
}

Form sheared(Form x, const std::vector<Shear>& shears) {
  for (const auto& [changed, other, factor] : shears) {
    if (changed == other) throw std::logic_error("a shear needs two basis vectors");
    if (x.at(changed).empty()) continue;
    x.coefficients.resize(std::max(x.size(), other + 1));
    x.coefficients.at(other) += factor * x.coefficients.at(changed);
  }
  return x;
}

void Quadratic::add_product(const Laurent& weight, const Form& x, const Form& y) {
  if (std::max(x.size(), y.size()) >= size_) throw std::logic_error("a vector lies outside its stage's basis");
  throw_if_interrupted();
  for (int i = 0; i < x.size(); ++i) {
    if (x.coefficients[i].empty()) continue;
    const Laurent whole = weight * x.coefficients[i];
    const Laurent half = whole * Rational(1, 2);
    for (int j = 0; j < y.size(); ++j) lower_[place(i, j)] += (i == j ? whole : half) * y.coefficients[j];
  }
}

void Quadratic::add(const Laurent& weight, const Quadratic& other) {
  for (std::size_t k = 0; k < lower_.size(); ++k) lower_[k] += weight * other.lower_.at(k);
}

}  // namespace halpern::detail::rates
