#pragma once

#include <stdexcept>

namespace halpern {

/// Misuse or bad input. The message names the field (or the file and line), the value and the rule.
/// A numerical outcome, such as divergence, is a status and never an exception.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace halpern
