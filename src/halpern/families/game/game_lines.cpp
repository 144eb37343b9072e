#include "halpern/families/game/game_lines.hpp"

#include <unistd.h>

#include "halpern/families/game/game_steps.hpp"

namespace halpern::detail {
namespace {

/// So many entries stay in a core's cache.
constexpr Index most_cached_entries = Index{1} << 17;

}  // namespace

GameLines GameLines::columns(const Matrix<double>& payoff, Index padded) {
  // The last columns of any game are copied, since their padding would be beyond the matrix.
  const Index overrunning = std::min(payoff.cols(), (padded - 1) / payoff.rows());
  const Index first_copied = payoff.size() <= most_cached_entries ? 0 : payoff.cols() - overrunning;
  GameLines lines;
  lines.copies_ = aligned_zeros(padded * std::max<Index>(1, payoff.cols() - first_copied));
  for (Index j = 0; j < payoff.cols(); ++j) {
    lines.starts_.push_back(&payoff(0, j));
    if (j < first_copied) continue;
    double* copy = lines.copies_.get() + (j - first_copied) * padded;
    std::copy_n(std::exchange(lines.starts_.back(), copy), payoff.rows(), copy);
  }
  return lines;
}

GameLines GameLines::rows(const Matrix<double>& payoff, Index padded) {
  constexpr Index columns_at_once = 16;
  GameLines lines;
  lines.copies_ = aligned_zeros(padded * payoff.rows());
  double* copies = lines.copies_.get();
  for (Index i = 0; i < payoff.rows(); ++i) lines.starts_.push_back(copies + i * padded);
  for (Index first = 0; first < payoff.cols(); first += columns_at_once) {
    const Index end = std::min(first + columns_at_once, payoff.cols());
    for (Index i = 0; i < payoff.rows(); ++i) {
      for (Index j = first; j < end; ++j) copies[i * padded + j] = payoff(i, j);
    }
  }
  return lines;
}

Index padded_strategy(Index size, Index opponent_size) {
  const Index longer = padded_length(std::max(size, opponent_size));
  return longer <= longest_unrolled_game ? longer : padded_length(size);
}

Steps steps_before_row_copy(const Matrix<double>& payoff) {
  if (payoff.size() <= most_cached_entries) return 0;
  const double memory = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const bool fits = 3 * static_cast<double>(payoff.size() * sizeof(double)) < memory;
  return fits ? payoff.rows() / 8 : std::numeric_limits<Steps>::max();
}

}  // namespace halpern::detail
