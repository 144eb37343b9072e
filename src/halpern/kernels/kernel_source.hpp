#pragma once

#include "halpern/kernels/idle_steps.hpp"
#include "halpern/methods/run.hpp"

namespace halpern::detail {

template <Scalar T>
struct KernelSettings {
  Schedule<T> schedule;
  bool storm = false;  ///< else `single-call`
  RandomKey key;
  bool adaptive = false;    ///< `storm` with a moving anchor and a pace for each block; see StepControl
  Overshoots overshoots{};  ///< for that

  [[nodiscard]] StepWeights<T> weights(Steps t) const {
    return {schedule.beta(t), schedule.eta(t), storm && t > 0 ? 1 - schedule.alpha(t) : T(0)};
  }
};

/// An oracle that has tuned kernels derives from this too, and returns itself from Oracle::kernels.
template <Scalar T>
class KernelSource {
 public:
  virtual ~KernelSource() = default;
  /// Null if the generic stepper is the best there is.
  [[nodiscard]] virtual std::unique_ptr<Run<T>> tuned_run(const KernelSettings<T>& settings) const = 0;
};

}  // namespace halpern::detail
