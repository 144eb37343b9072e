#pragma once

#include "requests/output.hpp"

/// Exact numbers for a reply, rounded the safe way.
namespace halpern::requests {

std::string short_decimal(const Rational& value, int digits, Rounding rounding = Rounding::nearest);

/// A number where double can hold it, and else a decimal string.
Json json_rational(const Rational& value, Rounding rounding = Rounding::nearest);
Json json_rational(const std::optional<Rational>& value);

/// "L = 1, B = 0.5", without those that are absent.
std::string assignments(std::initializer_list<std::pair<std::string_view, std::optional<Rational>>> values);

}  // namespace halpern::requests
