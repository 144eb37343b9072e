#pragma once

#include <vector>

#include "halpern/parallel/team.hpp"
#include "halpern/scalars/vector.hpp"

namespace halpern::detail {

/// With A = payoff − centre, by_row ← Ay and by_column ← Aᵀx, in one pass over the matrix. A large matrix in double is
/// cut into bands of columns that depend on its shape alone, so any number of threads gives the same bits.
template <Scalar T>
void both_products(const Matrix<T>& payoff, const T& centre, std::span<const T> x, std::span<const T> y,
                   std::span<T> by_row, std::span<T> by_column) {
  constexpr Index entries_in_a_band = Index{1} << 18;
  constexpr Index least_columns_in_a_band = 128;  // their sums then take under 1% of the matrix's memory
  const Index bands =
      std::same_as<T, double>
          ? std::max<Index>(1, std::min(payoff.size() / entries_in_a_band, payoff.cols() / least_columns_in_a_band))
          : 1;
  std::vector<Vector<T>> sums(bands, Vector<T>::Zero(payoff.rows()));
  share_range(bands, static_cast<double>(payoff.size()), [&](Index first, Index end) {
    for (Index band = first; band < end; ++band) {
      for (Index j = payoff.cols() * band / bands; j < payoff.cols() * (band + 1) / bands; ++j) {
        const auto column = (payoff.col(j).array() - centre).matrix();
        if (y[j] != 0) sums[band] += y[j] * column;
        by_column[j] = column.dot(as_vector(x));
      }
    }
  });
  for (Index band = 1; band < bands; ++band) sums[0] += sums[band];
  std::ranges::copy(view(sums[0]), by_row.begin());
}

}  // namespace halpern::detail
