#pragma once

#include "halpern/measures/measures.hpp"

namespace halpern::detail {

/// What a tolerance is compared with: the problem's relative error if it has one, and else the residual.
template <Scalar T>
T stopping_error(const Problem<T>& problem, const Vector<T>& z, const T& stated_L) {
  if (std::optional<T> error = problem.relative_error(z)) return *error;
  // The residual grows with L, so an understated L must not make it pass. Nor may rounding, which can hide ε ‖z‖ in
  // the prox and so L ε ‖z‖ in the residual.
  const T L = std::max(stated_L, problem.lipschitz());
  return norm(gradient_mapping<T>(problem, z, 1 / L)) + 4 * epsilon<T>() * L * norm(z);
}

}  // namespace halpern::detail
