#include "certify/horizon/combination.hpp"

namespace halpern::detail::horizon {

Combination::Combination(std::vector<Term> terms) {
  std::erase_if(terms, [](const Term& term) { return term.coefficient.is_zero(); });
  if (!terms.empty()) terms_ = std::make_shared<const std::vector<Term>>(std::move(terms));
}

bool is_same_vector(const Combination& x, const Combination& y) {
  return x.terms_ == y.terms_ || std::ranges::equal(x.terms(), y.terms(), [](const auto& first, const auto& second) {
           return first.basis == second.basis && is_same_number(first.coefficient, second.coefficient);
         });
}

Combination Combination::merged(const Combination& x, const Combination& y, bool subtract) {
  if (y.is_zero()) return x;
  if (x.is_zero() && !subtract) return y;
  if (subtract && x.terms_ == y.terms_) return {};
  std::vector<Term> sum;
  sum.reserve(x.terms().size() + y.terms().size());
  auto next = x.terms().begin();
  for (const auto& [basis, coefficient] : y.terms()) {
    for (; next != x.terms().end() && next->basis < basis; ++next) sum.push_back(*next);
    if (next != x.terms().end() && next->basis == basis) {
      sum.push_back({basis, subtract ? next->coefficient - coefficient : next->coefficient + coefficient});
      ++next;
    } else {
      sum.push_back({basis, subtract ? -coefficient : coefficient});
    }
  }
  sum.insert(sum.end(), next, x.terms().end());
  return Combination(std::move(sum));
}

Combination operator*(const Interval& factor, const Combination& x) {
  if (is_same_number(factor, Rational(1))) return x;
  std::vector<Combination::Term> terms;
  terms.reserve(x.terms().size());
  for (const auto& [basis, coefficient] : x.terms()) terms.push_back({basis, factor * coefficient});
  return Combination(std::move(terms));
}

}  // namespace halpern::detail::horizon
