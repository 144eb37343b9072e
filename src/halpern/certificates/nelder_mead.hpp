#pragma once

#include <functional>
#include <vector>

namespace halpern::detail {

using Coordinates = std::vector<double>;

/// A local minimiser by Nelder and Mead's method, no worse than `start`, to about 1/200 in each coordinate.
/// The function may have kinks and may be infinite.
Coordinates nelder_mead(const std::function<double(const Coordinates&)>& function, const Coordinates& start,
                        double first_step);

}  // namespace halpern::detail
