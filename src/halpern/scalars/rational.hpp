#pragma once

#include <gmpxx.h>

#include <optional>
#include <string>
#include <string_view>

namespace halpern {

/// An exact number: how typed values travel until the working precision is known.
using Rational = mpq_class;

/// The exact value of a decimal ("0.1", "-2.5e-3") or of a quotient of two ("-1/3"); nothing if the text is neither,
/// divides by zero, or has an exponent beyond ±100000.
std::optional<Rational> try_parse_rational(std::string_view text);

/// The same, throwing InputError.
Rational parse_rational(std::string_view text);

/// Text that parse_rational reads back exactly: a decimal where one exists, else "p/q".
std::string to_exact_string(const Rational& value);

}  // namespace halpern
