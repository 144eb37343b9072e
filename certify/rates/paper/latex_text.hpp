#pragma once

#include "halpern/recurrence/recurrence.hpp"

/// A method file in LaTeX.
namespace halpern::detail::latex {

/// Any text, so that it stays text.
std::string escaped(std::string_view text);

// The others are for mathematics.
/// A name of a method file.
std::string symbol(std::string_view name);
/// Exactly.
std::string number(const Rational& value);
std::string number(double value, int digits);

/// The lines of an align* environment: `start`, or `step`.
std::string equations(const recurrence::Recurrence& file, const recurrence::Update& update);

}  // namespace halpern::detail::latex
