#pragma once

#include "certify/campaign/instance.hpp"
#include "halpern/problems/problem.hpp"

namespace halpern::detail::claims {

/// The oracle that an instance asks for. Additive noise lies along `direction`.
template <Scalar T>
std::unique_ptr<Oracle<T>> noisy_oracle(const Problem<T>& problem, const Instance& instance,
                                        const Vector<T>& direction);

}  // namespace halpern::detail::claims
