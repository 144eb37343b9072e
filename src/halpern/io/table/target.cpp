#include <fmt/core.h>

#include "halpern/io/input/text.hpp"
#include "halpern/io/table/table.hpp"

namespace halpern::detail {

Index find_column(const Input& input, std::string_view target, const std::vector<std::string>& names, Index count) {
  const std::optional<Index> number = parse_count(target);
  for (const bool any_case : {false, true}) {
    std::vector<Index> found;
    for (Index j = 0; j < std::ssize(names); ++j) {
      if (any_case ? lower_case(names[j]) == lower_case(trim(target)) : names[j] == target) found.push_back(j);
    }
    if (found.size() > 1) {
      input.fail(0, fmt::format("columns {} and {} are both named {}; give the target by its number", found[0] + 1,
                                found[1] + 1, quote(target)));
    }
    if (found.empty()) continue;
    if (number && *number != found[0] + 1) {
      input.note(0, fmt::format("the target is the column named {}, which is number {}", quote(target), found[0] + 1));
    }
    return found[0];
  }
  if (number && *number >= 1 && *number <= count) return *number - 1;

  constexpr std::size_t most_listed = 12;
  std::string known = names.empty() ? "; the columns have no names" : " or one of the names ";
  for (std::size_t j = 0; j < std::min(names.size(), most_listed); ++j) known += (j > 0 ? ", " : "") + quote(names[j]);
  if (names.size() > most_listed) known += ", ..., " + quote(names.back());
  input.fail(0, fmt::format("the target is {}, but must be a number from 1 to {}{}", quote(target), count, known));
}

}  // namespace halpern::detail
