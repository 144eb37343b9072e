#pragma once

#include <string>
#include <vector>

#include "certify/rates/statement/form.hpp"

/// The parts of a rate's proof as MethodRates/MethodCertificate.v writes them. Each can be a function's argument.
namespace halpern::detail::rate_literals {

std::string number(const Rational& value);
std::string term(const rates::Powers& powers, const Rational& factor);
std::string laurent(const rates::Laurent& value);
/// Of a Laurent without roots.
std::string series(const rates::Laurent& value);
std::string form(const rates::Form& value);
/// Of a form whose coefficients are numbers.
std::string constant_form(const rates::Form& value);

template <class Items, class Writer>
std::string list(const Items& items, const Writer& write, std::string_view between = "; ") {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : between).append(write(item));
  return "[" + text + "]";
}

}  // namespace halpern::detail::rate_literals
