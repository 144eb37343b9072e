#pragma once

#include <functional>
#include <vector>

#include "halpern/scalars/vector.hpp"

/// A semidefinite program over the Gram matrices X of a chain of blocks. One block alone is a chain too.
namespace halpern::detail::semidefinite {

/// uᵀ X v for two of a block's vectors. Below its size they are the unit vectors, and then those of Block::vectors.
struct Product {
  int left;
  int right;
};

/// Σ products ≤ bound.
struct Inequality {
  std::vector<Product> products;
  double bound = 0;
};

/// The Gram matrix of a block's first `passed` vectors is the leading corner of the next block's X. The last block
/// passes one vector, whose square is maximised. The numbers should be scaled so that X is not far from I.
struct Block {
  Matrix<double> vectors;  ///< by columns; the rows are the block's size
  int passed = 0;
  std::vector<Inequality> inequalities{};
  std::vector<Product> zeros{};
};

/// With these, Σ multiplier · product + (the previous block's `passed` form) − (its own) is a positive definite form.
struct BlockMultipliers {
  Vector<double> inequalities;
  Vector<double> zeros;
  Matrix<double> passed;  ///< symmetric; 1 in the last block
};

struct Solution {
  /// The best that were feasible in floating point; empty if none were.
  std::vector<BlockMultipliers> multipliers{};
  double bound = infinity<double>();  ///< what those give
  std::optional<double> value{};      ///< the maximum, if the method came within a per cent of it
  std::vector<double> traces{};       ///< of each last X, over its size
};

struct Settings {
  double tolerance = 1e-7;  ///< on the relative gap
  std::function<void(int iteration, double gap)> progress{};
};

/// A primal-dual interior-point method. Every constraint is a few products, so the Schur matrix comes from two Gram
/// matrices of the vectors; and it is block tridiagonal, so the work is linear in the number of blocks.
Solution solve(const std::vector<Block>& blocks, const Settings& settings);

/// The multiplications of one iteration, and the numbers that it holds.
struct Cost {
  double work = 0;
  double numbers = 0;
};
Cost cost_of(Index linked, Index constraints, Index passed);

}  // namespace halpern::detail::semidefinite
