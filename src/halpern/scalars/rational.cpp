#include "halpern/scalars/rational.hpp"

#include <algorithm>
#include <charconv>

#include "halpern/error.hpp"

namespace halpern {
namespace {

constexpr unsigned long largest_exponent = 100000;

mpz_class power_of_ten(unsigned long exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

/// Removes a leading sign and says whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::string_view without_blanks(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

std::optional<long> parse_exponent(std::string_view text) {
  const bool negative = take_sign(text);
  unsigned long size = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), size);
  if (error != std::errc{} || end != text.data() + text.size() || size > largest_exponent) return std::nullopt;
  return negative ? -static_cast<long>(size) : static_cast<long>(size);
}

std::optional<Rational> parse_decimal(std::string_view text) {
  text = without_blanks(text);
  const bool negative = take_sign(text);
  const std::size_t mark = text.find_first_of("eE");
  std::optional<long> exponent = mark == std::string_view::npos ? 0 : parse_exponent(text.substr(mark + 1));
  if (!exponent) return std::nullopt;

  std::string digits(text.substr(0, mark));
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    *exponent -= static_cast<long>(digits.size() - point);
  }
  if (digits.empty() || !std::ranges::all_of(digits, [](char c) { return c >= '0' && c <= '9'; })) return std::nullopt;

  Rational value(mpz_class(digits, 10));
  if (*exponent >= 0) value *= power_of_ten(*exponent);
  if (*exponent < 0) value /= power_of_ten(-*exponent);
  if (negative) value = -value;
  return value;
}

}  // namespace

std::optional<Rational> try_parse_rational(std::string_view text) {
  const std::size_t slash = text.find('/');
  std::optional<Rational> numerator = parse_decimal(text.substr(0, slash));
  if (!numerator || slash == std::string_view::npos) return numerator;
  const std::optional<Rational> denominator = parse_decimal(text.substr(slash + 1));
  if (!denominator || *denominator == 0) return std::nullopt;
  return Rational(*numerator / *denominator);
}

Rational parse_rational(std::string_view text) {
  if (std::optional<Rational> value = try_parse_rational(text)) return *value;
  throw InputError("'" + std::string(text) + "' is not a finite number such as 0.1, 2.5e-3 or -1/3");
}

std::string to_exact_string(const Rational& value) {
  mpz_class rest = value.get_den();
  const auto twos = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(2).get_mpz_t());
  const auto fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(5).get_mpz_t());
  if (rest != 1) return value.get_str();

  const std::size_t places = std::max(twos, fives);
  std::string digits = mpz_class(abs(value.get_num()) * power_of_ten(places) / value.get_den()).get_str();
  if (places > 0) {
    if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
    digits.insert(digits.size() - places, ".");
  }
  return value < 0 ? "-" + digits : digits;
}

}  // namespace halpern
