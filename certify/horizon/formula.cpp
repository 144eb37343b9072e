#include "certify/horizon/formula.hpp"

#include <algorithm>
#include <tuple>

namespace halpern::detail::horizon {
namespace {

template <class Map>
void add_entry(Map& sum, const typename Map::key_type& key, const typename Map::mapped_type& value) {
  sum[key] += value;
  if (sum[key] == 0) sum.erase(key);
}

}  // namespace

Formula::Formula(const Rational& value) {
  if (value != 0) numerator_[{}] = value;
}

Formula Formula::atom(int number) { return {{{{{number, 1}}, 1}}, {}}; }

Formula::Formula(Polynomial numerator, Polynomial denominator)
    : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {
  if (numerator_.empty()) denominator_.clear();
  if (denominator_.empty() || (denominator_.size() > 1 && denominator_.size() != numerator_.size())) return;
  // The denominator goes if it is one term, or if the numerator is one term times it.
  auto [monomial, factor] = std::pair<Monomial, Rational>(*denominator_.begin());
  for (auto& [atom, exponent] : monomial) exponent = -exponent;
  const Polynomial quotients = product(numerator_, {{monomial, 1 / factor}});
  if (denominator_.size() == 1) *this = {quotients, {}};
  for (const auto& term : quotients) {
    if (!denominator_.empty() && product({term}, denominator_) == numerator_) *this = {{term}, {}};
  }
}

Formula::Polynomial Formula::product(const Polynomial& x, const Polynomial& y) {
  Polynomial result;
  for (const auto& [first, first_factor] : x) {
    for (const auto& [second, second_factor] : y) {
      Monomial monomial = first;
      for (const auto& [atom, exponent] : second) add_entry(monomial, atom, exponent);
      add_entry(result, monomial, first_factor * second_factor);
    }
  }
  return result;
}

std::optional<Rational> Formula::constant() const {
  if (numerator_.empty()) return Rational(0);
  if (!denominator_.empty() || numerator_.size() > 1 || !numerator_.begin()->first.empty()) return std::nullopt;
  return numerator_.begin()->second;
}

bool Formula::is_unwieldy() const {
  constexpr std::size_t most_terms = 32;
  constexpr std::size_t most_limbs = 128;
  constexpr int most_exponent = 1 << 20;
  const auto is_long = [](const auto& term) {
    return mpz_size(term.second.get_num_mpz_t()) + mpz_size(term.second.get_den_mpz_t()) > most_limbs ||
           std::ranges::any_of(term.first, [](const auto& power) { return std::abs(power.second) > most_exponent; });
  };
  return numerator_.size() + denominator_.size() > most_terms || std::ranges::any_of(numerator_, is_long) ||
         std::ranges::any_of(denominator_, is_long);
}

Formula operator+(const Formula& x, const Formula& y) {
  const bool alike = x.denominator_ == y.denominator_;
  const auto times = [&](const Formula::Polynomial& polynomial, const Formula::Polynomial& denominator) {
    return alike || denominator.empty() ? polynomial : Formula::product(polynomial, denominator);
  };
  Formula::Polynomial sum = times(x.numerator_, y.denominator_);
  for (const auto& [monomial, factor] : times(y.numerator_, x.denominator_)) add_entry(sum, monomial, factor);
  return {std::move(sum), x.denominator_.empty() ? y.denominator_ : times(x.denominator_, y.denominator_)};
}

Formula operator*(const Formula& x, const Formula& y) {
  return {Formula::product(x.numerator_, y.numerator_), x.denominator_.empty() ? y.denominator_
                                                        : y.denominator_.empty()
                                                            ? x.denominator_
                                                            : Formula::product(x.denominator_, y.denominator_)};
}

Formula Formula::inverse() const { return {denominator_.empty() ? Formula(1).numerator_ : denominator_, numerator_}; }

bool operator<(const Formula& x, const Formula& y) {
  return std::tie(x.numerator_, x.denominator_) < std::tie(y.numerator_, y.denominator_);
}

}  // namespace halpern::detail::horizon
