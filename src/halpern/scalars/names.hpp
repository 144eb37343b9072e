#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>

#include "halpern/error.hpp"

namespace halpern::detail {

/// The words that stand for an enumeration's values in flags, files and JSON.
template <class Enum, std::size_t Count>
using Names = std::array<std::pair<Enum, std::string_view>, Count>;

template <class Enum, std::size_t Count>
std::string_view name_in(const Names<Enum, Count>& names, Enum value) {
  const auto found = std::ranges::find(names, value, &std::pair<Enum, std::string_view>::first);
  if (found == names.end()) throw InputError(std::to_string(static_cast<int>(value)) + " is not a known enumerator");
  return found->second;
}

template <class Enum, std::size_t Count>
Enum value_in(const Names<Enum, Count>& names, std::string_view name, std::string_view field) {
  std::string choices;
  for (const auto& [value, known] : names) {
    if (known == name) return value;
    choices += (choices.empty() ? "" : ", ") + std::string(known);
  }
  throw InputError(std::string(field) + " is '" + std::string(name) + "', but must be one of: " + choices);
}

}  // namespace halpern::detail
