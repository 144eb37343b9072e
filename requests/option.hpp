#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "halpern/error.hpp"
#include "halpern/scalars/scalar.hpp"

/// The names under which a command line or a Python call reaches the fields of a request.
namespace halpern::requests {

struct HeldProblem;
struct Node;

/// The file at the path `name`, or else what the caller holds, which messages then call by that name.
template <class Held>
struct Given {
  std::string name{};
  std::shared_ptr<const Held> held{};
};

/// A number comes as its decimal or fraction, since no binary type holds 0.1.
using Value = std::variant<std::string, bool, Given<HeldProblem>, Given<Node>>;

/// A value that its option does not take.
struct OptionError : InputError {
  OptionError(std::string name, const std::string& message) : InputError(message), option(std::move(name)) {}
  std::string option;
};

/// Refers to a field of a request, whose type says which values it takes.
class Field {
 public:
  Field() = default;
  /// True once its option is given, unless as false.
  Field(bool& field);
  /// Yes or no.
  Field(std::optional<bool>& field);
  Field(std::optional<std::string>& field);
  /// Each value adds the names between its commas.
  Field(std::vector<std::string>& field);
  Field(Rational& field);
  Field(std::optional<Rational>& field);
  Field(std::optional<double>& field);

  template <class Held>
  Field(Given<Held>& field)
      : set_([&field](const std::string& /*name*/, const Value& value) {
          const auto* path = std::get_if<std::string>(&value);
          field = path ? Given<Held>{*path} : std::get<Given<Held>>(value);
        }) {}

  template <class Held>
  Field(std::optional<Given<Held>>& field)
      : set_([&field](const std::string& name, const Value& value) { Field(field.emplace()).set(name, value); }) {}

  /// A whole number in a range; "1e6" is one.
  template <class Whole>
  Field(Whole& field, std::uint64_t smallest, std::uint64_t largest)
      : set_([&field, smallest, largest](const std::string& name, const Value& value) {
          using Plain = typename decltype(std::optional(field))::value_type;
          field = static_cast<Plain>(whole(name, value, smallest, largest));
        }),
        is_number_(true) {}

  /// Whatever parse(text) returns.
  template <class Any, class Parse>
  Field(Any& field, Parse parse)
      : set_([&field, parse](const std::string& name, const Value& value) { field = parse(text(name, value)); }) {}

  void set(const std::string& name, const Value& value) const;
  [[nodiscard]] bool is_number() const { return is_number_; }

 private:
  static const std::string& text(const std::string& name, const Value& value);
  static Rational number(const std::string& name, const Value& value);
  static std::uint64_t whole(const std::string& name, const Value& value, std::uint64_t smallest,
                             std::uint64_t largest);

  std::function<void(const std::string& name, const Value& value)> set_;
  bool is_number_ = false;
};

/// "--steps" with the value "N"; a switch, with none; or a required positional argument, such as "PROBLEM".
struct Option {
  /// A flag whose value begins with "FILE" names a file to write.
  [[nodiscard]] bool names_output() const { return name.starts_with("--") && value.starts_with("FILE"); }

  std::string name;
  std::string value;
  std::string help;
  Field field{};
  bool repeatable = false;
};

using Options = std::vector<Option>;

Options join(std::initializer_list<Options> groups);

}  // namespace halpern::requests
