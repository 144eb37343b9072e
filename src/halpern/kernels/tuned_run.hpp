#pragma once

#include "halpern/methods/method.hpp"
#include "halpern/methods/run.hpp"

namespace halpern::detail {

/// The tuned kernel for this method and oracle, or null if the generic stepper is the best there is.
template <Scalar T>
std::unique_ptr<Run<T>> tuned_run(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule,
                                  const RandomKey& key);

}  // namespace halpern::detail
