#pragma once

#include <functional>
#include <vector>

#include "halpern/prox/regularizer.hpp"

/// The built-in regularizers. Each throws InputError where its set would be empty or a parameter is not a number.
namespace halpern::prox {

/// r = 0.
template <Scalar T>
Prox<T> free(Index size);

/// lower ≤ z ≤ upper. A side may be infinite.
template <Scalar T>
Prox<T> box(Vector<T> lower, Vector<T> upper);
template <Scalar T>
Prox<T> box(Index size, const T& lower, const T& upper);

/// z ≥ 0.
template <Scalar T>
Prox<T> nonnegative(Index size);

/// z ≥ 0 and Σ z = 1.
template <Scalar T>
Prox<T> simplex(Index size);

/// ‖z‖ ≤ radius.
template <Scalar T>
Prox<T> ball(Index size, const T& radius);

/// r = weight · ‖z‖₁.
template <Scalar T>
Prox<T> l1(Index size, const T& weight);

/// The sum of the blocks, each acting on the next coordinates.
template <Scalar T>
Prox<T> product(std::vector<Prox<T>> blocks);

/// The user's own: `prox(step, z)` overwrites z. To give r a domain and measures too, derive from Regularizer.
template <Scalar T>
Prox<T> custom(Index size, std::function<void(const T& step, std::span<T> z)> prox);

}  // namespace halpern::prox
