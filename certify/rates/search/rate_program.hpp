#pragma once

#include "certify/rates/search/faces.hpp"
#include "halpern/semidefinite/affine_program.hpp"

namespace halpern::detail::rates {

/// An ansatz as a semidefinite program in floating point, in the unknowns that its equations leave free.
class RateProgram {
 public:
  enum class Goal {
    interior,  ///< how far inside the limit at s = 0 one can be; the objective is minus that
    limit,     ///< the least constant of that limit, which no proof of this shape can beat
    proof,     ///< the least constant for every t
  };

  /// The ansatz and the equations must outlive it.
  RateProgram(const Ansatz& ansatz, const std::map<int, Row>& equations, Goal goal);

  [[nodiscard]] const semidefinite::AffineProgram& program() const { return program_; }
  [[nodiscard]] double constant_for(double objective) const;
  /// Of all the ansatz's unknowns, so that the equations hold exactly.
  [[nodiscard]] std::vector<Rational> exact_values(const Vector<double>& solution) const;
  /// About the multiplications of one iteration of the solver.
  [[nodiscard]] double work() const;
  [[nodiscard]] int bernstein_degree() const { return bernstein_degree_; }

  /// A matrix of the program, which has some rows of a condition, each multiplied by its factor.
  struct Block {
    const Condition* condition;
    std::vector<int> rows;
    std::vector<double> factors;
    Matrix<double> entries;                  ///< packed, with a column for each unknown of its group
    const Multiplier* multiplier = nullptr;  ///< if it is that, and none of the rows
    Index first = 0;                         ///< of its entries in the group
  };
  /// For the interior, which has one group. The first block is the weight of the error alone.
  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }

 private:
  [[nodiscard]] Row in_free_unknowns(int unknown) const;
  void choose_unknowns(std::span<const Condition> conditions);
  void add_free(int unknown, const Vector<double>& values, Matrix<double>& sums) const;
  Matrix<double> expansion(const Condition& condition, int count);
  void add_matrices(const Condition& condition, const Matrix<double>& coefficients);
  void add_multipliers(const Condition& condition);
  void add_interior_blocks();
  void end_group();

  const Ansatz* ansatz_;
  const std::map<int, Row>* equations_;
  Goal goal_;
  Taylor taylor_;
  std::vector<double> scales_;  // powers of 2
  std::vector<int> numbers_;    // of the ansatz's unknowns in the program, or −1
  int bernstein_degree_ = 1;
  semidefinite::AffineProgram program_;
  // Of the group in hand.
  std::map<int, Index> places_;
  std::vector<Block> blocks_;
};

}  // namespace halpern::detail::rates
