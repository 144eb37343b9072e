#pragma once

#include <string>

/// The ASCII for characters that people paste from a paper. Each function gives an empty text for any other character.
namespace halpern::detail::recurrence {

/// "eta" for η, and "z" for an italic 𝑧.
std::string spelled_letter(char32_t code);
/// "0" for ₀, which continues a name.
std::string spelled_subscript(char32_t code);
/// "2" for ², and "-" for ⁻.
std::string spelled_superscript(char32_t code);
/// "-" for −, "<=" for ≤, and " " for any blank.
std::string spelled_symbol(char32_t code);

}  // namespace halpern::detail::recurrence
