#include "certify/coq/rate_literals.hpp"

#include <fmt/core.h>

#include <span>

#include "certify/coq/literals.hpp"

namespace halpern::detail::rate_literals {
namespace {

std::string signed_argument(const std::string& digits) { return digits.starts_with('-') ? "(" + digits + ")" : digits; }

std::string above_and_below(const Rational& value) {
  return signed_argument(coq_hexadecimal(value.get_num())) + " " + coq_hexadecimal(value.get_den());
}

/// Coq tells by a form's length which basis vectors it may depend on.
std::span<const rates::Laurent> without_last_zeros(const rates::Form& value) {
  std::span<const rates::Laurent> used(value.coefficients);
  while (!used.empty() && used.back().empty()) used = used.first(used.size() - 1);
  return used;
}

}  // namespace

std::string number(const Rational& value) { return "(over " + above_and_below(value) + ")"; }

std::string term(const rates::Powers& powers, const Rational& factor) {
  std::span<const int> used(powers);
  while (!used.empty() && used.back() == 0) used = used.first(used.size() - 1);
  return fmt::format("(with_powers {}%Z {})", list(used, [](int power) { return std::to_string(power); }),
                     above_and_below(factor));
}

std::string laurent(const rates::Laurent& value) {
  return list(value.terms(), [](const rates::Laurent::Term& each) { return term(each.powers, each.factor); });
}

std::string series(const rates::Laurent& value) {
  if (value.has_roots()) throw std::logic_error("a multiplier or an invariant has a root");
  if (value.terms().size() == 1 && value.least_power() == 0)
    return "(steady " + above_and_below(value.terms().front().factor) + ")";
  std::string text;
  for (const auto& [powers, factor] : value.terms())
    text += fmt::format("(at_power {} {} ", signed_argument(std::to_string(powers[0])), above_and_below(factor));
  return text + "no_terms" + std::string(value.terms().size(), ')');
}

std::string form(const rates::Form& value) { return list(without_last_zeros(value), laurent); }

std::string constant_form(const rates::Form& value) {
  return list(without_last_zeros(value), [](const rates::Laurent& each) {
    return number(each.empty() ? Rational() : each.terms().front().factor);
  });
}

}  // namespace halpern::detail::rate_literals
