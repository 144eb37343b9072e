#include "requests/constants/decimals.hpp"

#include <fmt/core.h>

namespace halpern::requests {

std::string short_decimal(const Rational& value, int digits, Rounding rounding) {
  // A short decimal would be pushed to its neighbour by a directed rounding to binary.
  std::string nearest = to_string(BigFloat(value), digits);
  const int side = cmp(parse_rational(nearest), value);
  const bool serves = rounding == Rounding::nearest || (rounding == Rounding::up ? side >= 0 : side <= 0);
  return serves ? nearest : to_string(from_rational<BigFloat>(value, rounding), digits, rounding);
}

Json json_rational(const Rational& value, Rounding rounding) {
  const std::string decimal = short_decimal(value, 15, rounding);
  const double number = from_string<double>(decimal);
  return value == 0 || std::isnormal(number) ? Json(number) : Json(decimal);
}

Json json_rational(const std::optional<Rational>& value) {
  return value ? json_rational(*value, Rounding::nearest) : Json();
}

std::string assignments(std::initializer_list<std::pair<std::string_view, std::optional<Rational>>> values) {
  std::string text;
  for (const auto& [name, value] : values) {
    if (!value) continue;
    const std::string exact = to_exact_string(*value);
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", name,
                        exact.size() <= 32 ? exact : short_decimal(*value, 32));
  }
  return text;
}

}  // namespace halpern::requests
