#pragma once

#include <initializer_list>
#include <span>

#include "halpern/error.hpp"
#include "halpern/io/input/input.hpp"

namespace halpern::detail {

/// A value of a problem file, with its line, and a number with the digits that were typed. Each reader fails with the
/// file, the line, the key and the rule.
struct TomlValue {
  enum class Type { table, array, string, number, boolean, date };

  const Input* input = nullptr;
  Type type = Type::table;
  Index line = 0;
  std::string key;  ///< an array's items have the array's
  std::string text;
  std::vector<TomlValue> items;

  [[nodiscard]] std::string place() const { return input->place(line); }
  [[noreturn]] void fail(std::string_view cause) const { input->fail(line, cause); }
  /// Fails with "KEY has VALUE, but needs `rule`".
  [[noreturn]] void needs(std::string_view rule) const;

  /// For a table. `what` names it in the message about an unknown key.
  void allow_keys(std::string_view what, std::initializer_list<std::string_view> keys) const;
  [[nodiscard]] const TomlValue* find(std::string_view name) const;
  [[nodiscard]] const TomlValue& at(std::string_view name) const;
  /// The tables written as [[name]]; none if there is no such key.
  [[nodiscard]] std::span<const TomlValue> tables(std::string_view name) const;

  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] Index whole(Index least, Index most) const;
  /// The text of a number, or of a string that stands for one.
  [[nodiscard]] const std::string& literal() const;
  /// A finite number, exactly.
  [[nodiscard]] Rational exact() const;

  /// Returns work(), and puts this value's place before the message of an InputError from it.
  template <class Work>
  [[nodiscard]] auto located(Work work) const {
    try {
      return work();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }
};

/// The root table of a decoded input, which must outlive it.
TomlValue parse_toml(const Input& input);

}  // namespace halpern::detail
