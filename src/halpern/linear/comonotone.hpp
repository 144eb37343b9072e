#pragma once

#include "halpern/linear/products.hpp"

namespace halpern::detail {

/// For a negative rho: throws InputError unless ⟨M x, x⟩ ≥ rho ‖M x‖² for every x, to about nine digits of rho. The
/// message has a rho that would do.
template <class AnyMatrix>
void require_comonotone(const AnyMatrix& matrix, const Rational& rho);

}  // namespace halpern::detail
