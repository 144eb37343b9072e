#pragma once

#include "halpern/problems/problem.hpp"

/// How far a point is from solving a problem, in the working precision. Each uses the exact operator.
namespace halpern {

/// 𝒢_ρ(z) = (z − prox_{ρr}(z − ρ G(z))) / ρ  (equation 1.4).
template <Scalar T>
Vector<T> gradient_mapping(const Problem<T>& problem, const Vector<T>& z, const T& rho);

/// ‖𝒢_{1/L}(z)‖, with the problem's own L.
template <Scalar T>
T residual(const Problem<T>& problem, const Vector<T>& z);

/// Res(z) = min ‖G(z) + s‖ over s ∈ ∂r(z)  (Section 3). Absent if r does not know its subdifferential.
template <Scalar T>
std::optional<T> tangent_residual(const Problem<T>& problem, const Vector<T>& z);

/// max ⟨G(z), z − u⟩ + r(z) − r(u) over u ∈ dom r  (equation 1.5). Absent where it is infinite or unknown.
template <Scalar T>
std::optional<T> gap(const Problem<T>& problem, const Vector<T>& z);

/// max ⟨G(z), z − u⟩ over u in a compact set  (Corollary 2.2), such as prox::box or prox::ball.
template <Scalar T>
T restricted_gap(const Problem<T>& problem, const Vector<T>& z, const Regularizer<T>& set);

}  // namespace halpern
