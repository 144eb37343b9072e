#pragma once

#include "halpern/methods/run.hpp"
#include "halpern/solve/options.hpp"

namespace halpern {

template <Scalar T>
std::unique_ptr<Stepper<T>> make_stepper(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule);

/// A run with the samples of the key's seed and replica, on a tuned kernel where there is one.
template <Scalar T>
std::unique_ptr<Run<T>> make_run(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule,
                                 const RandomKey& key = {}, Kernel kernel = Kernel::tuned);

}  // namespace halpern
