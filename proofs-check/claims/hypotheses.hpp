#pragma once

#include "claims/statement.hpp"

namespace halpern::detail::claims {

/// For a person: "a >= 2, power = 3/4 and H >= L".
std::string_view describe(Hypothesis hypothesis);

/// The claims whose hypothesis a schedule meets, up to the rounding of H. `regret_H` is the least H that `regret` asks
/// for besides: max(U, σ)/Δ.
template <Scalar T>
ClaimSet covered_claims(const Setting<T>& s, const T& regret_H);

}  // namespace halpern::detail::claims
