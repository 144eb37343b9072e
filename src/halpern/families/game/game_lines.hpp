#pragma once

#include <vector>

#include "halpern/kernels/aligned_array.hpp"
#include "halpern/scalars/vector.hpp"

namespace halpern::detail {

/// A game's columns or rows, each in one piece of memory of which `padded` finite numbers can be read.
class GameLines {
 public:
  /// A small game's are copied, so that they are aligned. A large game's are read where they are.
  static GameLines columns(const Matrix<double>& payoff, Index padded);
  static GameLines rows(const Matrix<double>& payoff, Index padded);

  [[nodiscard]] const double* const* starts() const { return starts_.data(); }

 private:
  AlignedArray copies_;
  std::vector<const double*> starts_;
};

/// The length of a player's arrays.
Index padded_strategy(Index size, Index opponent_size);

/// The copy by rows takes as much memory as the game, and as long as gathering a row in each of so many steps. So a run
/// gathers until then, and for ever if the copy would not fit.
Steps steps_before_row_copy(const Matrix<double>& payoff);

}  // namespace halpern::detail
