#pragma once

#include <functional>

#include "halpern/methods/method.hpp"
#include "halpern/methods/schedule.hpp"

namespace halpern::detail {

/// The best of `trials` different schedules, the start among them. It multiplies one free parameter at a time, goes on
/// in a direction that helps, and takes smaller factors once none does. The power stays that of the method's theory.
Schedule<double> pattern_search(Method method, Schedule<double> start, int trials,
                                const std::function<double(const Schedule<double>&)>& error_of);

}  // namespace halpern::detail
