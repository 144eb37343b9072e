#pragma once

#include "halpern/solve/options.hpp"
#include "requests/option.hpp"

/// An option that takes a method takes a built-in one's name or a method file's path. A host that holds the file's text
/// gives the method's name, a line break, and the text.
namespace halpern::requests {

MethodDefinition requested_method_file(const std::string& value);
/// A built-in method's name, or that of another file in examples/methods, stands for that file.
MethodDefinition method_file_or_example(const std::string& value);

/// Sets `method`, which for a file is Method::own, and `file`.
Field method_field(Method& method, std::optional<MethodDefinition>& file);
/// Each value adds the methods between its commas.
Field methods_field(std::vector<std::string>& built_in, std::vector<MethodDefinition>& files);
/// For a command that takes no file.
Field built_in_method_field(Method& method);

/// --set.
Option set_option(std::map<std::string, Rational>& parameters);
/// --mu and --rho.
Options operator_class_options(Rational& mu, Rational& rho);
Option unconstrained_option(bool& unconstrained);

/// Of the method that ran.
std::string method_name(Method method, const SolveOptions& options);

}  // namespace halpern::requests
