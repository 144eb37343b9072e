#pragma once

#include <functional>

#include "halpern/solve/result.hpp"

namespace halpern {

/// How a caller watches a solve. Each is optional, is called on the solving thread, and leaves the iterates unchanged.
template <Scalar T>
struct Observer {
  /// At step 0, at about 20 steps a decade, and at the last step.
  std::function<void(const Measurement<T>&)> trace{};
  /// Many times a second, with the steps and the seconds so far. Returning false ends the run as `interrupted`.
  std::function<bool(Steps steps, double seconds)> keep_going{};
  /// For a fault that the run outlives, such as a checkpoint that could not be saved.
  std::function<void(const std::string& message)> warn{};
};

}  // namespace halpern
