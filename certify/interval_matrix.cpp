#include "certify/interval_matrix.hpp"

#include "halpern/linear/exact_semidefinite.hpp"

namespace halpern::detail {

/// The work grows with the square of the bits, and few are enough unless the matrix is nearly singular.
bool IntervalMatrix::is_semidefinite() const {
  return is_semidefinite_with(60) || is_semidefinite_with(working_precision() - 32);
}

bool IntervalMatrix::is_semidefinite_with(long bits) const {
  std::vector<long> exponents;
  std::vector<std::vector<mpz_class>> whole;
  for (std::size_t i = 0; i < lower_.size(); ++i) {
    if (!std::ranges::all_of(lower_[i], &Interval::is_finite)) return false;
    int exponent = 0;
    std::frexp(lower_[i][i].approximate(), &exponent);
    exponents.push_back((bits - exponent) / 2);
    whole.emplace_back(i + 1);
    for (std::size_t j = 0; j <= i; ++j) {
      const auto [low, high] = lower_[i][j].whole_ends(exponents[i] + exponents[j]);
      whole[i][j] += low;
      if (i == j) continue;
      // What is left out is then diagonally dominant.
      whole[i][i] -= high - low;
      whole[j][j] -= high - low;
    }
  }
  return has_no_negative_pivot(std::move(whole), std::numeric_limits<std::size_t>::max()).value_or(false);
}

}  // namespace halpern::detail
