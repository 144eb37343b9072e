#pragma once

#include <string>
#include <string_view>

#include "halpern/scalars/rational.hpp"

namespace halpern::detail {

/// An answer defines this if its program is the relaxation of one with integer columns.
inline constexpr std::string_view relaxation_mark = "relaxed_integer_columns";

/// In Coq's Q, in lowest terms.
inline std::string coq_rational(Rational value) {
  value.canonicalize();
  return value.get_num().get_str() + " # " + value.get_den().get_str();
}

/// Without brackets. Coq reads hexadecimal in linear time, and decimal in quadratic.
inline std::string coq_hexadecimal(const mpz_class& value) {
  return (value < 0 ? "-0x" : "0x") + mpz_class(abs(value)).get_str(16);
}

}  // namespace halpern::detail
