#pragma once

#include <string>

#include "certify/rates/statement/timed_method.hpp"

namespace halpern::detail {

/// The method as a term of Model/MethodNotation.v, statement by statement. It keeps the file's names where Coq allows
/// them. A scalar that does not vary is written as its value, unless it is a parameter. State variable k is `name k`.
std::string coq_recurrence(const rates::TimedMethod& method);

}  // namespace halpern::detail
