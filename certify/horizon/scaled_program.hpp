#pragma once

#include "certify/horizon/check_bound.hpp"
#include "certify/horizon/plane.hpp"
#include "halpern/semidefinite/chain_program.hpp"

namespace halpern::detail::horizon {

/// The stages in floating point, each in a basis in which a bad run's Gram matrix is not far from I. A stage's own
/// vectors are nearly dependent and span many orders, which no solver in double would survive. This is all heuristic:
/// the checker sees only multipliers.
class ScaledProgram {
 public:
  /// `inflation` has a factor for the size of each stage's vectors, or is empty. Throws Unprovable.
  ScaledProgram(const Question& question, const Layout& layout, const std::vector<double>& inflation = {});

  [[nodiscard]] const std::vector<semidefinite::Block>& blocks() const { return blocks_; }
  /// The root-mean-square error for which the program's objective is 1.
  [[nodiscard]] double unit() const { return static_cast<double>(1 / scalings_.back().passed(0, 0)); }
  [[nodiscard]] std::vector<StageMultipliers> in_stages_terms(const semidefinite::Solution& solution) const;

 private:
  using Wide = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;

  struct Scaling {
    Wide inverse_basis;  ///< the scaled basis vectors in the stage's, by rows; only if it has noise
    Wide passed;         ///< the same for the next block's first vectors, in those that the stage passes on
    std::vector<long double> constraint_sizes;
  };

  class Builder;

  std::vector<semidefinite::Block> blocks_;
  std::vector<Scaling> scalings_;
};

}  // namespace halpern::detail::horizon
