#pragma once

#include <string>
#include <vector>

#include "halpern/scalars/vector.hpp"

namespace halpern::detail {

/// The residual after so many steps, and about how much of one the noise of so many samples leaves.
template <Scalar T>
struct Reading {
  Steps steps;
  T residual;
  T noise;
};

/// What a run knows besides its point.
template <Scalar T>
struct Findings {
  Vector<T> last_iterate{};  ///< if the point is an average
  std::vector<std::string> notes{};
  std::vector<Reading<T>> readings{};  ///< from the run's own samples, if G is unknown; the last is of now
};

}  // namespace halpern::detail
