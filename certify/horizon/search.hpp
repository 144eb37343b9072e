#pragma once

#include "certify/horizon/unroll.hpp"

namespace halpern::detail::horizon {

struct Attempt {
  Layout layout;
  std::optional<double> estimate{};       ///< of the root-mean-square error
  std::optional<Rational> mean_square{};  ///< from checked_bound
};

/// Chooses a layout, solves its program, and has the multipliers checked. A short run gets one program over all pairs
/// of its points. A long one, or one on which that fails, gets a chain. Throws Unprovable.
Attempt search(const Question& question, const std::function<void(const std::string&)>& progress);

}  // namespace halpern::detail::horizon
