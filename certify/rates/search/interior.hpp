#pragma once

#include "certify/rates/search/ansatz.hpp"

namespace halpern::detail::rates {

/// Changes the model's bases until the limit of its tail at s = 0 can be met with room to spare, by one invariant with
/// this κ. Gives that tail with its faces reduced; or nothing, and then the model may have changed to no purpose.
std::optional<Ansatz> find_interior(Model& model, const Rational& kappa, Steps first_of_tail);

}  // namespace halpern::detail::rates
