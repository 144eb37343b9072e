#pragma once

#include <algorithm>

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// What `adaptive`'s steps add up for one block of variables. Where all blocks are simplices, a `Spread` stands for
/// the squared norm in `size`, and `felt_change` for that in `change`.
template <Scalar T>
struct Tally {
  T size{};    ///< Σ ‖G̃(z_t, ξ_t)‖²
  T change{};  ///< Σ ‖G̃(z_t, ξ_t) − G̃(z_{t−1}, ξ_t)‖²
  T move{};    ///< Σ ‖z_t − z_{t−1}‖², or an unbiased estimate of it
};

/// Once steps are plenty, one in four says enough, and later one in sixteen.
inline Steps tally_spacing(Steps t) { return t < 4096 ? 1 : t < 65536 ? 4 : 16; }
inline bool is_tallied(Steps t) { return (t & (tally_spacing(t) - 1)) == 0; }

/// Σ (g_i − mean)² over some coordinates of g. The projection onto a simplex ignores their mean.
template <Scalar T>
struct Spread {
  T sum{};
  T squares{};
  Index count = 0;

  /// Takes g_i less one fixed coordinate of g, so that a large common level cancels before it is squared.
  void add(const T& offset) {
    sum += offset;
    squares += square(offset);
    ++count;
  }
  [[nodiscard]] T value() const { return count < 2 ? T(0) : std::max<T>(squares - square(sum) / T(count), T(0)); }
};

/// How much of a change in the sample moves a point of a simplex, from its spreads on the face that holds z_t and
/// z_{t−1}, and on all coordinates. The rest counts with the weight 24/t, because a coordinate may enter the face: that
/// keeps the step 1/(H √t) below about 1/5 over the Lipschitz constant of the whole sample.
template <Scalar T>
T felt_change(Steps t, const T& on_face, const T& on_all) {
  constexpr Steps cautious_steps = 24;
  return t <= cautious_steps ? on_all : T(on_face + T(cautious_steps) / T(t) * (on_all - on_face));
}

}  // namespace halpern::detail
