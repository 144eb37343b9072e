#pragma once

#include <filesystem>

#include "halpern/recurrence/tape_stepper.hpp"

namespace halpern {
namespace detail::recurrence {

/// Both are for double and BigFloat.
MethodDefinition definition_in_file(const std::filesystem::path& path);
MethodDefinition definition_in_text(std::string text, const std::string& name);

template <Scalar T>
MethodDefinition also_for(MethodDefinition method) {
  if constexpr (!CompiledScalar<T>) method.add(code_of<T>(std::make_shared<const Tape>(*method.info().file)));
  return method;
}

}  // namespace detail::recurrence

/// The method in a method file, for SolveOptions::own_method and wherever else one from define_method goes. Its name is
/// the file's stem. It serves double and BigFloat, and T besides. Throws InputError with the line and the column of a
/// mistake.
template <Scalar T = double>
MethodDefinition read_method(const std::filesystem::path& path) {
  return detail::recurrence::also_for<T>(detail::recurrence::definition_in_file(path));
}

/// The same for the text of such a file.
template <Scalar T = double>
MethodDefinition method_from_text(std::string text, const std::string& name = "method") {
  return detail::recurrence::also_for<T>(detail::recurrence::definition_in_text(std::move(text), name));
}

}  // namespace halpern
