#include "requests/option.hpp"

#include "halpern/io/input/input.hpp"
#include "halpern/scalars/names.hpp"

namespace halpern::requests {

Field::Field(bool& field)
    : set_([&field](const std::string& /*name*/, const Value& value) {
        field = !std::holds_alternative<bool>(value) || std::get<bool>(value);
      }) {}

Field::Field(std::optional<bool>& field)
    : set_([&field](const std::string& name, const Value& value) {
        constexpr detail::Names<bool, 2> answers{{{true, "yes"}, {false, "no"}}};
        const bool* answer = std::get_if<bool>(&value);
        field = answer ? *answer : detail::value_in(answers, text(name, value), name);
      }) {}

Field::Field(std::optional<std::string>& field) : Field(field, std::identity()) {}

Field::Field(std::vector<std::string>& field)
    : set_([&field](const std::string& name, const Value& value) {
        const std::string& list = text(name, value);
        for (std::size_t begin = 0; begin <= list.size(); begin += field.back().size() + 1) {
          field.push_back(list.substr(begin, list.find(',', begin) - begin));
        }
      }) {}

Field::Field(Rational& field)
    : set_([&field](const std::string& name, const Value& value) { field = number(name, value); }), is_number_(true) {}

Field::Field(std::optional<Rational>& field)
    : set_([&field](const std::string& name, const Value& value) { field = number(name, value); }), is_number_(true) {}

Field::Field(std::optional<double>& field)
    : set_([&field](const std::string& name, const Value& value) {
        field = from_rational<double>(number(name, value));
      }),
      is_number_(true) {}

void Field::set(const std::string& name, const Value& value) const try {
  if (set_) set_(name, value);
} catch (const detail::FileError&) {
  throw;  // the fault is in a file that the option names
} catch (const InputError& error) {
  throw OptionError(name, error.what());
}

const std::string& Field::text(const std::string& name, const Value& value) {
  if (const auto* given = std::get_if<std::string>(&value)) return *given;
  throw InputError(name + " must be a number or a name");
}

Rational Field::number(const std::string& name, const Value& value) {
  if (std::optional<Rational> given = try_parse_rational(text(name, value))) return *given;
  throw InputError(name + " is '" + text(name, value) + "', but must be a finite number such as 0.1, 1e-6 or 1/3");
}

std::uint64_t Field::whole(const std::string& name, const Value& value, std::uint64_t smallest, std::uint64_t largest) {
  const std::optional<Rational> given = try_parse_rational(text(name, value));
  if (given && given->get_den() == 1 && *given >= smallest && *given <= largest) return given->get_num().get_ui();
  throw InputError(name + " is '" + text(name, value) + "', but must be a whole number from " +
                   std::to_string(smallest) + " to " + std::to_string(largest));
}

Options join(std::initializer_list<Options> groups) {
  Options all;
  for (const Options& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

}  // namespace halpern::requests
