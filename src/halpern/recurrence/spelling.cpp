#include "halpern/recurrence/spelling.hpp"

#include <array>
#include <string_view>

namespace halpern::detail::recurrence {
namespace {

/// In Unicode's order, where the final sigma has a place of its own.
constexpr std::array<std::string_view, 25> greek_names{
    "alpha", "beta",    "gamma", "delta", "epsilon", "zeta",  "eta", "theta",   "iota", "kappa", "lambda", "mu",   "nu",
    "xi",    "omicron", "pi",    "rho",   "sigma",   "sigma", "tau", "upsilon", "phi",  "chi",   "psi",    "omega"};

struct Spelling {
  std::u32string_view characters;
  std::string_view text;
};

template <std::size_t Count>
std::string spelling_in(const std::array<Spelling, Count>& table, char32_t code) {
  for (const auto& [characters, text] : table) {
    if (characters.find(code) != std::u32string_view::npos) return std::string(text);
  }
  return {};
}

std::string ascii(char32_t code) { return {static_cast<char>(code)}; }

}  // namespace

std::string spelled_letter(char32_t code) {
  if ((code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || code == '_') return ascii(code);
  // The second of each pair is the mathematical italic, which is what a PDF file holds.
  for (const char32_t first : {U'α', U'𝛼'}) {
    if (code >= first && code < first + greek_names.size()) return std::string(greek_names[code - first]);
  }
  for (const char32_t first : {U'Α', U'𝛢'}) {
    if (code < first || code >= first + greek_names.size()) continue;
    std::string name(greek_names[code - first]);
    name[0] = static_cast<char>(name[0] - 'a' + 'A');
    return name;
  }
  if (code >= U'𝐴' && code <= U'𝑍') return ascii('A' + code - U'𝐴');
  if (code >= U'𝑎' && code <= U'𝑧') return ascii('a' + code - U'𝑎');
  constexpr std::array<Spelling, 7> variants{{{U"\u00B5", "mu"},
                                              {U"ϵ𝜖", "epsilon"},
                                              {U"ϑ𝜗", "theta"},
                                              {U"ϕ𝜙", "phi"},
                                              {U"ϱ𝜚", "rho"},
                                              {U"ℎ", "h"},
                                              {U"𝔼", "E"}}};
  return spelling_in(variants, code);
}

std::string spelled_subscript(char32_t code) {
  if (code >= '0' && code <= '9') return ascii(code);
  return code >= U'₀' && code <= U'₉' ? ascii('0' + code - U'₀') : "";
}

std::string spelled_superscript(char32_t code) {
  const std::size_t digit = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹").find(code);
  if (digit != std::u32string_view::npos) return std::to_string(digit);
  return code == U'⁻' ? "-" : "";
}

std::string spelled_symbol(char32_t code) {
  if (std::u32string_view(U"+-*/^()=,:'<>").find(code) != std::u32string_view::npos) return ascii(code);
  constexpr std::array<Spelling, 12> symbols{{{U" \t\u00A0\u2002\u2003\u2009\u200B\u202F\u3000\uFEFF", " "},
                                              {U"\u2212\u2010\u2011\u2013", "-"},
                                              {U"×·⋅∗", "*"},
                                              {U"÷∕⁄", "/"},
                                              {U"≤⩽", "<="},
                                              {U"≥⩾", ">="},
                                              {U"′’", "'"},
                                              {U"←≔", "="},
                                              {U"√", "√"},
                                              {U"‖∥", "||"},
                                              {U"⟨\u2329", "<|"},
                                              {U"⟩\u232A", "|>"}}};
  return spelling_in(symbols, code);
}

}  // namespace halpern::detail::recurrence
