#pragma once

#include "halpern/halpern.hpp"

namespace halpern::testing {

template <Scalar T = double>
Vector<T> random_vector(Index size, std::uint64_t seed) {
  return random_payoff<T>(size, 1, seed);
}

/// A point of the problem's domain, about `spread` from the start.
template <Scalar T>
Vector<T> random_point(const Problem<T>& problem, std::uint64_t seed, double spread = 1) {
  Vector<T> z = problem.start() + T(spread) * random_vector<T>(problem.size(), seed);
  problem.regularizer().prox(T(1), view(z));
  return z;
}

/// A skew band plus a little on the diagonal.
template <Scalar T = double>
SparseMatrix<T> banded_monotone(Index size) {
  const Vector<T> entries = random_vector<T>(3 * size, 5);
  SparseMatrix<T> matrix(size, size);
  for (Index i = 0; i < size; ++i) {
    if (i % 3 == 0) matrix.insert(i, i) = abs(entries[i]);
    for (Index k = 1; k <= 2 && i + k < size; ++k) {
      matrix.insert(i, i + k) = entries[k * size + i];
      matrix.insert(i + k, i) = -entries[k * size + i];
    }
  }
  return matrix;
}

inline Matrix<double> rotation() { return Matrix<double>{{0, 1}, {-1, 0}}; }

template <Scalar T>
double largest_difference(const Vector<T>& x, const Vector<T>& y) {
  if (!all_finite(x) || !all_finite(y)) return infinity<double>();
  return to_double(T((x - y).cwiseAbs().maxCoeff()));
}

}  // namespace halpern::testing
