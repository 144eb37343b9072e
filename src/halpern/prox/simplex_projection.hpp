#pragma once

#include <span>

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// z ← max(z − θ, 0), where θ solves Σ max(z − θ, 0) = 1. That sum is convex and piecewise linear in θ, so Newton's
/// method from below ends at the root after a few passes, with no sorting and no workspace.
template <Scalar T>
void project_onto_simplex(std::span<T> z) {
  // The projection ignores a common shift. Without it the 1 would be lost beside large entries.
  const T largest = *std::max_element(z.begin(), z.end());
  for (T& value : z) value -= largest;

  T threshold(-1);
  for (Index previous = std::ssize(z) + 1;;) {
    T sum(-1);
    Index count = 0;
    for (const T& value : z) {
      if (value <= threshold) continue;
      sum += value;
      ++count;
    }
    if (count >= previous) break;
    threshold = sum / T(count);
    previous = count;
  }

  const T zero(0);
  for (T& value : z) {
    value -= threshold;
    if (value < zero) value = zero;
  }
}

}  // namespace halpern::detail
