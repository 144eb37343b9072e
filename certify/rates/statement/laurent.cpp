#include "certify/rates/statement/laurent.hpp"

#include <algorithm>
#include <stdexcept>

namespace halpern::detail::rates {

Laurent::Laurent(const Powers& powers, const Rational& factor) {
  if (factor != 0) terms_.push_back({powers, factor});
}

Laurent::Laurent(std::vector<Term> terms) {
  // Moving a rational allocates, so it is the pointers that are sorted.
  std::vector<Term*> order;
  order.reserve(terms.size());
  for (Term& term : terms) order.push_back(&term);
  std::sort(order.begin(), order.end(), [](const Term* x, const Term* y) { return x->powers < y->powers; });
  terms_.reserve(terms.size());
  for (auto next = order.begin(); next != order.end();) {
    Term& sum = **next;
    for (++next; next != order.end() && (*next)->powers == sum.powers; ++next) sum.factor += (*next)->factor;
    if (sum.factor != 0) terms_.push_back(std::move(sum));
  }
}

bool Laurent::has_roots() const {
  return std::ranges::any_of(terms_, [](const Term& term) { return term.powers != Powers{term.powers[0]}; });
}

Laurent& Laurent::operator+=(const Laurent& other) {
  if (other.empty()) return *this;
  if (empty()) return *this = other;
  terms_.insert(terms_.end(), other.terms_.begin(), other.terms_.end());
  return *this = Laurent(std::move(terms_));
}

Laurent operator-(Laurent x) {
  for (Laurent::Term& term : x.terms_) term.factor = -term.factor;
  return x;
}

Laurent operator*(const Laurent& x, const Laurent& y) {
  std::vector<Laurent::Term> terms(x.terms_.size() * y.terms_.size());
  auto product = terms.begin();
  for (const Laurent::Term& first : x.terms_) {
    for (const Laurent::Term& second : y.terms_) {
      std::ranges::transform(first.powers, second.powers, product->powers.begin(), std::plus());
      (product++)->factor = first.factor * second.factor;
    }
  }
  return Laurent(std::move(terms));
}

Laurent raised(const Laurent& base, int exponent) {
  if (exponent < 0) {
    if (base.terms().size() != 1) throw std::logic_error("only a single term has an inverse");
    auto [powers, factor] = base.terms().front();
    for (int& power : powers) power = -power;
    return raised(Laurent(powers, 1 / factor), -exponent);
  }
  Laurent result(1);
  for (int k = 0; k < exponent; ++k) result = result * base;
  return result;
}

}  // namespace halpern::detail::rates
