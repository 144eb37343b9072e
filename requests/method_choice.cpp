#include "requests/method_choice.hpp"

#include "certify/embedded_files.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/recurrence/method_file.hpp"

namespace halpern::requests {
namespace {

bool holds_text(const std::string& value) { return value.find('\n') != std::string::npos; }

/// No built-in name has a dot or a slash.
bool names_file(const std::string& value) {
  return holds_text(value) || value.find_first_of("./") != std::string::npos;
}

}  // namespace

MethodDefinition requested_method_file(const std::string& value) {
  if (!holds_text(value)) return read_method(value);
  const std::size_t end_of_name = value.find('\n');
  return method_from_text(value.substr(end_of_name + 1), value.substr(0, end_of_name));
}

MethodDefinition method_file_or_example(const std::string& value) {
  if (names_file(value) || value == "-") return requested_method_file(value);
  std::string stem = value, names;
  std::ranges::replace(stem, '-', '_');
  for (const auto& [file, text] : detail::example_methods()) {
    const std::string name = std::filesystem::path(file).stem();
    if (name == stem) return method_from_text(std::string(text), name);
    names += ", " + name;
  }
  if (std::error_code unreadable; std::filesystem::exists(value, unreadable)) return read_method(value);
  throw InputError("the method " + detail::quote(value) + " is neither a file nor one of " + names.substr(2));
}

Field method_field(Method& method, std::optional<MethodDefinition>& file) {
  return {method, [&file](const std::string& value) {
            file = names_file(value) ? std::optional(requested_method_file(value)) : std::nullopt;
            try {
              return file ? Method::own : parse_method(value);
            } catch (const InputError& error) {
              throw InputError(error.what() + std::string("; or a file such as NAME.method"));
            }
          }};
}

Field methods_field(std::vector<std::string>& built_in, std::vector<MethodDefinition>& files) {
  return {built_in, [&built_in, &files](const std::string& value) {
            std::vector<std::string> items{value};
            std::error_code unreadable;
            if (!holds_text(value) && !(names_file(value) && std::filesystem::exists(value, unreadable))) {
              items.clear();
              Field(items).set("", value);
            }
            std::vector<std::string> names = built_in;
            for (const std::string& item : items) {
              if (names_file(item)) files.push_back(requested_method_file(item));
              if (!names_file(item)) names.push_back(item);
            }
            return names;
          }};
}

Field built_in_method_field(Method& method) {
  return {method, [](const std::string& value) {
            if (!names_file(value)) return parse_method(value);
            throw InputError(
                "this command is about the built-in methods. For a method file, certify tests its claims on random "
                "problems, and certify method proves its rate");
          }};
}

Option set_option(std::map<std::string, Rational>& parameters) {
  const auto with_values = [&parameters](const std::string& list) {
    std::vector<std::string> items;
    Field(items).set("", list);
    std::map<std::string, Rational> all = parameters;
    for (const std::string_view item : items) {
      const std::size_t equals = item.find('=');
      const std::optional<Rational> value =
          equals == std::string_view::npos ? std::nullopt : try_parse_rational(detail::trim(item.substr(equals + 1)));
      if (!value || equals == 0) {
        throw InputError("--set has " + detail::quote(item) +
                         ", but must be a name and a number, such as a=2.5 or power=2/3");
      }
      all[detail::recurrence::plain_name(detail::trim(item.substr(0, equals)))] = *value;
    }
    return all;
  };
  return {"--set",
          "NAME=VALUE",
          "A value for a parameter of a method file; may be repeated",
          {parameters, with_values},
          true};
}

Options operator_class_options(Rational& mu, Rational& rho) {
  return {{"--mu", "X", "G is strongly monotone: <G(x) - G(y), x - y> >= mu |x - y|^2", mu},
          {"--rho", "X",
           "G is comonotone: <G(x) - G(y), x - y> >= rho |G(x) - G(y)|^2. If negative, G need not be monotone", rho}};
}

Option unconstrained_option(bool& unconstrained) {
  return {"--unconstrained", "", "Only problems without constraints: r = 0", unconstrained};
}

std::string method_name(Method method, const SolveOptions& options) {
  return options.own_method ? options.own_method->info().name : std::string(name_of(method));
}

}  // namespace halpern::requests
