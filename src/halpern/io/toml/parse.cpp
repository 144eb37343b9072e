#include <fmt/core.h>
#include <toml++/toml.h>

#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/io/toml/value.hpp"

namespace halpern::detail {
namespace {

/// The end of the string that begins at `at`.
std::size_t toml_string_end(std::string_view text, std::size_t at) {
  const char mark = text[at];
  const std::string closing(text.substr(at).starts_with(std::string(3, mark)) ? 3 : 1, mark);
  for (at += closing.size(); at < text.size() && !text.substr(at).starts_with(closing); ++at) {
    if (text[at] == '\\' && mark == '"') ++at;
  }
  at += closing.size();
  while (closing.size() > 1 && at < text.size() && text[at] == mark) ++at;
  return std::min(at, text.size());
}

/// toml++ recurses for each part of a dotted key, without a limit of its own.
void refuse_deep_nesting(const Input& input) {
  const std::string_view text = input.contents();
  int brackets = 0;
  int dots = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"' || c == '\'') at = toml_string_end(text, at) - 1;
    if (c == '#') at = text.find('\n', at) - 1;
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') --brackets;
    if (c == '.') ++dots;
    if (c == ',' || c == '\n' || c == '=') dots = 0;
    if (std::max(brackets, dots) <= limits::nesting) continue;
    input.fail(1 + std::ranges::count(text.substr(0, at), '\n'),
               fmt::format("is nested beyond the limit of {} levels, or lacks its commas", limits::nesting));
  }
}

/// toml++ keeps a float as a double, but also where it stood, counted in characters.
class Literals {
 public:
  explicit Literals(std::string_view text) : text_(text) {
    for (std::size_t at = 0; at < text.size(); at = text.find('\n', at) + 1) line_starts_.push_back(at);
  }

  std::string at(toml::source_position position) {
    // An array's items come in order, so a long line is walked once.
    if (position.line != cursor_.line || position.column < cursor_.column) {
      cursor_ = {position.line, 1};
      offset_ = line_starts_.at(position.line - 1);
    }
    for (; cursor_.column < position.column; ++cursor_.column) offset_ += first_character(text_.substr(offset_)).length;
    std::string literal(text_.substr(offset_, text_.find_first_of(" \t\n,]}#", offset_) - offset_));
    std::erase(literal, '_');
    return literal;
  }

 private:
  std::string_view text_;
  std::vector<std::size_t> line_starts_;
  toml::source_position cursor_{};
  std::size_t offset_ = 0;
};

TomlValue copy_node(const toml::node& node, std::string_view key, const Input& input, Literals& literals) {
  using Type = TomlValue::Type;
  TomlValue value{&input, Type::date, node.source().begin.line, std::string(key), {}, {}};
  if (const toml::table* table = node.as_table()) {
    value.type = Type::table;
    for (const auto& [name, item] : *table) value.items.push_back(copy_node(item, name.str(), input, literals));
  } else if (const toml::array* array = node.as_array()) {
    value.type = Type::array;
    value.items.reserve(array->size());
    // A long key would otherwise be copied for every item.
    for (const toml::node& item : *array) value.items.push_back(copy_node(item, key.substr(0, 64), input, literals));
  } else if (node.is_string()) {
    value.type = Type::string;
    value.text = node.as_string()->get();
  } else if (node.is_boolean()) {
    value.type = Type::boolean;
    value.text = node.as_boolean()->get() ? "true" : "false";
  } else if (node.is_number()) {
    value.type = Type::number;
    value.text = node.is_integer() ? std::to_string(node.as_integer()->get()) : literals.at(node.source().begin);
  }
  return value;
}

}  // namespace

TomlValue parse_toml(const Input& input) {
  if (input.contents().size() > limits::toml_bytes) {
    input.fail(0, fmt::format("is over the limit of {} MiB for a problem file; put the matrix in a file of its own",
                              limits::toml_bytes >> 20));
  }
  refuse_deep_nesting(input);
  try {
    Literals literals(input.contents());
    TomlValue root = copy_node(toml::parse(input.contents()), "", input, literals);
    root.line = 0;
    return root;
  } catch (const toml::parse_error& error) {
    const toml::source_position where = error.source().begin;
    const std::string_view cause = error.description();
    const auto mentions = [&](std::string_view part) { return cause.find(part) != std::string_view::npos; };
    const bool in_number = mentions("floating-point") || mentions("integer") || mentions("'/'") || mentions("'.'");
    input.fail(where.line, fmt::format("column {}: not valid TOML. {}{}", where.column, cause,
                                       in_number ? R"(. A string can hold any number: "1/3", ".5", "1e400")" : ""));
  }
}

}  // namespace halpern::detail
