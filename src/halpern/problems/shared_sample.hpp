#pragma once

#include <string>

#include "halpern/scalars/vector.hpp"

namespace halpern::detail {

/// Whether two evaluations at one point can be of one sample. A function may work in single precision and add in any
/// order, so they may differ by the rounding of a sample of the largest norm yet seen.
template <Scalar T>
bool is_one_sample(const Vector<T>& first, const Vector<T>& second, const T& largest) {
  return 100'000 * norm(first - second) <= largest;
}

inline const std::string unshared_sample =
    "the two evaluations of one sample differ at one point, so their randomness is not shared: an oracle must take all "
    "of it from rng, and a loop must draw its batch once for both";

}  // namespace halpern::detail
