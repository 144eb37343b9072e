#pragma once

#include "certify/rates/search/tuning.hpp"

namespace halpern::detail::rates {

inline constexpr const char* no_invariant = "no invariant was found";

struct RateSearch {
  MethodWith method_with;
  std::vector<std::string> optimized;
  Progress progress;
  /// Is given each checked proof that is better than the last, so that an interrupt loses nothing.
  std::function<void(const TimedMethod&, RateProof)> take;
  /// Is given the rate that the asked method shows on linear problems, which no proof can beat.
  std::function<void(const Rational&)> note_linear_rate;
};

/// For the tangent residual, or else the gradient mapping. Gives the reason if it proves nothing, or throws that as
/// Unprovable.
std::string search_rate(const RateSearch& search, bool tangent);

}  // namespace halpern::detail::rates
