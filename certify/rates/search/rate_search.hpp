#pragma once

#include "certify/rates/search/shape.hpp"

namespace halpern::detail::rates {

struct RateSearch {
  /// The method with these values in place of those that were asked for. It may throw Unprovable.
  std::function<TimedMethod(const std::map<std::string, Rational>&)> method_with;
  std::vector<std::string> optimized{};
  Progress progress{};
  /// Is given each checked proof that is better than the last, so that an interrupt loses nothing.
  std::function<void(const TimedMethod&, RateProof)> take{};

  /// For the tangent residual, or else the gradient mapping. Gives the reason if it proves nothing, or throws that as
  /// Unprovable.
  [[nodiscard]] std::string run(bool tangent) const;
};

}  // namespace halpern::detail::rates
