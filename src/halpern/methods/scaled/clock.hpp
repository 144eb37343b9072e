#pragma once

#include <algorithm>

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail::scaled {

/// Time, counted twice. Where most samples are 0, or tiny beside the rest, only the others teach anything. Every memory
/// is a share of those, so that it does not run empty between two of them.
template <Scalar T>
struct Clock {
  Steps samples = 0;
  Steps informative = 0;

  [[nodiscard]] T share() const { return samples == 0 ? T(1) : T(T(informative) / T(samples)); }

  /// The weight of the newest sample in a mean whose weights grow as t^(power − 1).
  [[nodiscard]] T weight(const T& power) const { return power * share() / (T(informative - 1) + power); }

  /// The same for a mean that was last added to so many samples ago.
  [[nodiscard]] T weight(const T& power, Steps since) const {
    const T keep = 1 - weight(power);
    T kept(1);
    for (; since > 0; --since) kept *= keep;
    return 1 - kept;
  }
};

template <Scalar T>
void blend(T& mean, const T& weight, const T& value) {
  mean += weight * (value - mean);
}

/// 0 where the denominator is.
template <Scalar T>
T ratio(const T& numerator, const T& denominator) {
  return denominator > 0 ? T(numerator / denominator) : T(0);
}

}  // namespace halpern::detail::scaled
