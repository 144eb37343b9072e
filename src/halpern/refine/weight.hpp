#pragma once

#include <algorithm>
#include <cmath>

namespace halpern::detail {

/// The dual step over the primal step is the square of a weight. This keeps both within the range of a double.
inline double usable_weight(double weight) { return std::clamp(weight, 1e-60, 1e60); }

/// Heuristic: both halves of a move count the same at the weight ‖dual move‖ / ‖primal move‖. This goes half of the way
/// there in the logarithm, and by at most a factor, since one half may not have moved at all.
inline double rebalanced(double weight, double ratio_of_moves, double factor) {
  if (std::isnan(ratio_of_moves)) return weight;
  return usable_weight(weight * std::clamp(std::sqrt(ratio_of_moves / weight), 1 / factor, factor));
}

}  // namespace halpern::detail
