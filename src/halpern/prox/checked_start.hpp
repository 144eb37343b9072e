#pragma once

#include "halpern/prox/regularizer.hpp"
#include "halpern/scalars/require.hpp"

namespace halpern::detail {

/// The start itself if it is in dom r, or the prox of 0 if it is empty. Throws InputError otherwise.
template <Scalar T>
Vector<T> checked_start(const Prox<T>& r, Vector<T> start) {
  if (!r) throw InputError("the prox is null; prox::free(size) stands for r = 0");
  if (start.size() == 0) {
    start = Vector<T>::Zero(r->size());
    r->prox(T(1), view(start));
  }
  require_size("the start", start.size(), r->size());
  require_finite("the start", start);
  if (!r->contains(view(start))) throw InputError("the start is outside the domain that the prox allows");
  return start;
}

}  // namespace halpern::detail
