#include "halpern/io/toml/value.hpp"

#include <fmt/core.h>

#include "halpern/io/input/numbers.hpp"
#include "halpern/io/input/text.hpp"

namespace halpern::detail {

void TomlValue::needs(std::string_view rule) const {
  std::string shown = type == Type::string ? quote(text) : text;
  if (type == Type::table) shown = "a table";
  if (type == Type::array) shown = "an array of " + count_of(std::ssize(items), "item");
  if (type == Type::date) shown = "a date or a time";
  fail(fmt::format("{} has {}, but needs {}", key, shown, rule));
}

void TomlValue::allow_keys(std::string_view what, std::initializer_list<std::string_view> keys) const {
  for (const TomlValue& item : items) {
    if (std::ranges::count(keys, item.key) > 0) continue;
    std::string known;
    for (const std::string_view name : keys) known.append(known.empty() ? "" : ", ").append(name);
    const std::string_view hint = key.empty() ? "" : ". A key of the whole problem goes above the first [[...]]";
    item.fail(fmt::format("{} is not a key of {}, which has: {}{}", quote(item.key), what, known, hint));
  }
}

const TomlValue* TomlValue::find(std::string_view name) const {
  const auto found = std::ranges::find(items, name, &TomlValue::key);
  return found == items.end() ? nullptr : &*found;
}

const TomlValue& TomlValue::at(std::string_view name) const {
  const TomlValue* value = find(name);
  if (value == nullptr) fail(fmt::format("the key '{}' is missing{}{}", name, key.empty() ? "" : " from this ", key));
  return *value;
}

std::span<const TomlValue> TomlValue::tables(std::string_view name) const {
  const TomlValue* value = find(name);
  if (value == nullptr) return {};
  if (value->type == Type::table) return {value, 1};
  const auto is_table = [](const TomlValue& item) { return item.type == Type::table; };
  if (value->type != Type::array || !std::ranges::all_of(value->items, is_table)) {
    value->needs(fmt::format("tables, each below a line [[{}]]", name));
  }
  return value->items;
}

const std::string& TomlValue::string() const {
  if (type != Type::string) needs("a string in quotes");
  return text;
}

bool TomlValue::boolean() const {
  if (type != Type::boolean) needs("true or false");
  return text == "true";
}

const std::string& TomlValue::literal() const {
  if (type != Type::number && type != Type::string) needs("a number");
  return text;
}

Rational TomlValue::exact() const {
  Rational value;
  const Parsed parsed = parse_number(trim(literal()), value);
  if (parsed != Parsed::number) fail(key + ": " + number_fault(text, parsed));
  input->digits().charge(value, text.size());
  return value;
}

Index TomlValue::whole(Index least, Index most) const {
  const Rational value = exact();
  if (value.get_den() != 1 || value < least || value > most) {
    needs(fmt::format("a whole number from {} to {}", least, most));
  }
  return value.get_num().get_si();
}

}  // namespace halpern::detail
