#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "halpern/scalars/big_float.hpp"

namespace halpern {

/// The number types that the library is compiled for.
template <class T>
concept Scalar = std::same_as<T, double> || std::same_as<T, BigFloat>;

/// For explicit instantiation: applies a macro to each Scalar.
#define HALPERN_FOR_EACH_SCALAR(APPLY) APPLY(double) APPLY(::halpern::BigFloat)

using Index = std::ptrdiff_t;
using Steps = std::int64_t;

// Generic code calls these unqualified; BigFloat's are found through their arguments.
using std::abs, std::sqrt, std::pow, std::hypot, std::ldexp, std::exp, std::log, std::floor, std::ceil;
using std::isfinite, std::isinf, std::isnan;

enum class Rounding { nearest, down, up };

/// Bits in the significand of a new T.
template <Scalar T>
long precision_of() {
  return std::same_as<T, double> ? std::numeric_limits<double>::digits : working_precision();
}

/// The distance from 1 to the next T.
template <Scalar T>
T epsilon() {
  return ldexp(T(1), static_cast<int>(1 - precision_of<T>()));
}

template <Scalar T>
T infinity() {
  return T(std::numeric_limits<double>::infinity());
}

template <class T>
T square(const T& value) {
  return value * value;
}

namespace detail {

template <Scalar T>
std::optional<T> finite_or_absent(const T& value) {
  return isfinite(value) ? std::optional(value) : std::nullopt;
}

}  // namespace detail

/// Rounds once. Beyond the range of double the nearest double is infinite.
template <Scalar T>
T from_rational(const Rational& value, Rounding rounding = Rounding::nearest);

/// A decimal or a fraction, rounded once: from_string<BigFloat>("0.1") is 1/10 to the working precision.
template <Scalar T>
T from_string(std::string_view text) {
  return from_rational<T>(parse_rational(text));
}

/// Exact. Throws InputError for NaN and infinity.
Rational to_rational(double value);
Rational to_rational(const BigFloat& value);

inline double to_double(double value) { return value; }
inline double to_double(const BigFloat& value) { return static_cast<double>(value); }
double to_double(const BigFloat& value, Rounding rounding);

/// A decimal with so many significant digits, or with 0 enough of them to be read back to the same value.
std::string to_string(double value, int digits = 0, Rounding rounding = Rounding::nearest);
std::string to_string(const BigFloat& value, int digits = 0, Rounding rounding = Rounding::nearest);

}  // namespace halpern
