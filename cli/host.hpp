#pragma once

#include <memory>
#include <string_view>
#include <type_traits>

#include "halpern/io/input/input.hpp"

namespace halpern {
template <Scalar T>
class Problem;
}

namespace halpern::cli {

/// Whoever runs a command: a terminal, or Python. A host that can be interrupted also opens an InterruptScope.
class Host {
 public:
  virtual ~Host() = default;

  /// A command's result in both its forms.
  virtual void deliver(std::string_view json, std::string_view summary, bool json_was_asked_for) = 0;
  /// A warning, or a note on what was skipped or assumed.
  virtual void tell(std::string_view message) = 0;

  [[nodiscard]] virtual bool shows_progress() const { return false; }
  /// From now on the command has a result to return if it is interrupted.
  virtual void expect_interrupts() {}

  /// Inputs that the host holds, under the names that the arguments give.
  [[nodiscard]] virtual const detail::MemoryFiles* files() const { return nullptr; }
  /// A problem made of the host's own functions, in place of the file PROBLEM; or null.
  [[nodiscard]] virtual std::unique_ptr<Problem<double>> own_problem(std::type_identity<double>) const;
  [[nodiscard]] virtual std::unique_ptr<Problem<BigFloat>> own_problem(std::type_identity<BigFloat>) const;
  [[nodiscard]] virtual bool has_own_problem() const { return false; }
};

}  // namespace halpern::cli
