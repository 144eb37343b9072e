#pragma once

#include "certify/rates/search/shape.hpp"

namespace halpern::detail::rates {

/// The method with these values in place of those that were asked for. It may throw Unprovable or InputError.
using MethodWith = std::function<std::shared_ptr<const TimedMethod>(const std::map<std::string, Rational>&)>;

/// What Nelder and Mead's method may change, for the least estimate. It counts work and not time, so it repeats
/// exactly.
struct ShapeTuning {
  std::size_t invariants = 1;
  bool with_head = false;
  double most_work = 0;  ///< of an iteration, added over all estimates
  std::vector<std::string> parameters{};
  MethodWith method_with{};
  Progress progress{};
};

struct TunedShape {
  Shape shape;
  double estimate;
};

/// A κ that is 0 stays so, and alone.
TunedShape tuned(const Shape& start, const ShapeTuning& tuning);

}  // namespace halpern::detail::rates
