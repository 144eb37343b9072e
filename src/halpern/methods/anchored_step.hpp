#pragma once

#include "halpern/methods/schedule.hpp"
#include "halpern/prox/regularizer.hpp"

namespace halpern::detail {

/// z ← prox_{η_t r}((1 − β_t) z + β_t z₀ − η_t direction).
template <Scalar T>
void anchored_step(Vector<T>& z, const Vector<T>& anchor, const Vector<T>& direction, const Regularizer<T>& r,
                   const Schedule<T>& schedule, Steps t) {
  const T beta = schedule.beta(t);
  const T eta = schedule.eta(t);
  z = T(1 - beta) * z + beta * anchor - eta * direction;
  r.prox(eta, view(z));
}

}  // namespace halpern::detail
