#pragma once

#include "halpern/scalars/require.hpp"

namespace halpern {

/// β_t = a/(t+a), α_t = c/(t+a), η_t = 1/(H (t+a)^power). Of the paper's methods only `storm` uses c.
template <Scalar T>
struct Schedule {
  T a{};
  T c{};
  T H{};
  T power{};

  [[nodiscard]] T beta(Steps t) const { return a / (T(t) + a); }
  [[nodiscard]] T alpha(Steps t) const { return c / (T(t) + a); }

  [[nodiscard]] T eta(Steps t) const {
    const T shifted = T(t) + a;
    // The paper's two powers by square roots, which are much quicker than pow and round alike everywhere.
    if (power == 0.5) return 1 / (H * sqrt(shifted));
    if (power == 0.75) return 1 / (H * sqrt(shifted * sqrt(shifted)));
    return 1 / (H * pow(shifted, power));
  }

  /// Throws InputError unless the steps are defined. Whether they have a guarantee is another question.
  void validate() const {
    detail::require_positive("a", a);
    detail::require_nonnegative("c", c);
    detail::require_positive("H", H);
    detail::require_nonnegative("the power", power);
  }
};

}  // namespace halpern
