#pragma once

#include "halpern/problems/problem.hpp"

namespace halpern::detail {

/// A problem in double with nearly the same solutions. Null if the operator or r is the user's own, or if the numbers
/// are beyond the range of a double.
std::unique_ptr<Problem<double>> double_twin(const Problem<BigFloat>& problem);

}  // namespace halpern::detail
