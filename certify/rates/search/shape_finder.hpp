#pragma once

#include "certify/rates/search/tuning.hpp"

namespace halpern::detail::rates {

/// Finds the state's scaling, and which extras a proof needs, for one method and measure.
class ShapeFinder {
 public:
  /// Unless it is `narrow`, it takes the problems to be merely monotone, whatever a positive mu or rho says.
  ShapeFinder(std::shared_ptr<const TimedMethod> method, bool narrow, bool tangent, Progress progress);

  /// No proof can have a higher order than the linear problems show.
  int highest_order() { return outline_for({}).error.order; }
  [[nodiscard]] std::string slowest_problem() const;

  /// With the first extras from `next` on that serve, and then any that lower the constant enough to pay for
  /// themselves. Each has one invariant. `next` moves on, and nothing is left when this is empty.
  std::vector<TunedShape> next_shapes(int order, std::size_t& next);

 private:
  [[nodiscard]] bool applies(const Extras& extras) const;
  Outline outline_for(const Extras& extras);
  std::optional<TunedShape> find(const Extras& extras, int order, bool with_zero_kappa);
  TunedShape improved(TunedShape found);

  std::shared_ptr<const TimedMethod> method_;
  bool narrow_;
  Setting simulated_;
  bool tangent_;
  Progress progress_;
  std::map<std::pair<bool, bool>, Outline> outlines_;  // by shadow and memory
};

}  // namespace halpern::detail::rates
