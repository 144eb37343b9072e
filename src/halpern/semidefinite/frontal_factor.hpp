#pragma once

#include "halpern/semidefinite/affine_program.hpp"

namespace halpern::detail::semidefinite {

/// Factorises a sum of dense matrices, one for each group's unknowns. It adds them in order, and eliminates an unknown
/// after the last group that has it.
class FrontalFactor {
 public:
  explicit FrontalFactor(const AffineProgram& program);

  /// Takes each group's lower triangle, and adds `shift` to the diagonal.
  void factorize(const std::vector<Matrix<double>>& parts, double shift);
  [[nodiscard]] Vector<double> solve(Vector<double> values) const;

 private:
  struct Front {
    std::vector<int> unknowns;  // those to eliminate come first
    Index width = 0;
    std::vector<int> of_group, of_previous;  // where the group's unknowns go, and those that the last front left
    std::vector<double> entries, pivots;
  };
  std::vector<Front> fronts_;
};

}  // namespace halpern::detail::semidefinite
