#include "halpern/restarted/primal_dual.hpp"

#include "halpern/linear/products.hpp"
#include "halpern/refine/weight.hpp"

namespace halpern::detail {

template <Scalar T>
double top_eigenvalue(Index size, int rounds, const std::function<void(const Vector<T>&, Vector<T>&)>& apply) {
  Random random({});
  Vector<T> current(size);
  for (T& value : current) value = T(random.uniform(-1, 1));
  Vector<T> next(size);
  T length = norm(current);
  for (int round = 0; round < rounds && length > 0; ++round) {
    for (T& value : current) value /= length;
    apply(current, next);
    current.swap(next);
    length = norm(current);
  }
  return 1.03 * to_double(length);
}

template <Scalar T>
void PrimalDual<T>::initialize(Epoch<T>& epoch) {
  constexpr int rounds = 40;
  Vector<T> between(dual_size_);
  const double squared = top_eigenvalue<T>(primal_size_, rounds, [&](const Vector<T>& x, Vector<T>& out) {
    multiply(view(x), view(between));
    multiply_transposed(view(between), view(out));
  });
  epoch.norm = std::isnormal(squared) ? sqrt(squared) : 1;
  curvature_ = top_eigenvalue<T>(primal_size_, rounds, [&](const Vector<T>& x, Vector<T>& out) {
    std::ranges::fill(view(out), T(0));
    add_curvature(view(x), view(out));
  });
  curvature_ /= epoch.norm;
}

template <Scalar T>
T PrimalDual<T>::step(Epoch<T>& epoch, bool measure) {
  const auto [tau, sigma] = step_sizes(epoch);
  const In x = front(epoch.iterate, primal_size_);
  const In u = back(epoch.iterate, dual_size_);
  primal_step(tau, x, u, view(epoch.image).first(primal_size_));
  extrapolate(epoch, 0, primal_size_);
  dual_step(sigma, view(extrapolated_), u, view(epoch.image).last(dual_size_));
  T error = measure ? fixed_point_error(epoch, tau, sigma) : T(0);

  pull_to_anchor(epoch, 0, epoch.iterate.size());
  return error;
}

template <Scalar T>
T PrimalDual<T>::fixed_point_error(Epoch<T>& epoch, const T& tau, const T& sigma) {
  Vector<T> move = epoch.image;
  for (Index k = 0; k < move.size(); ++k) move[k] -= epoch.iterate[k];
  T length = norm(move);
  if (length == 0) return length;
  for (T& value : move) value /= length;

  const In dx = front(move, primal_size_);
  const In du = back(move, dual_size_);
  Vector<T> pull(primal_size_);
  multiply_transposed(du, view(pull));
  for (T& value : pull) value += value;
  add_curvature(dx, view(pull));
  const T plain = square(norm(dx)) / tau + square(norm(du)) / sigma;
  T squared = plain;
  for (Index j = 0; j < primal_size_; ++j) squared -= dx[j] * pull[j];
  if (squared > 0) return length * sqrt(squared);
  if (squared < 0) epoch.norm *= 1.05;
  return length * sqrt(plain);
}

template <Scalar T>
void PrimalDual<T>::rebalance(Epoch<T>& epoch) {
  Vector<T> move = epoch.image;
  for (Index k = 0; k < move.size(); ++k) move[k] -= epoch.anchor[k];
  // A move within rounding says nothing.
  const T noise = 1e3 * epsilon<T>();
  const T primal = norm(front(move, primal_size_)) + noise * norm(front(epoch.image, primal_size_));
  const T dual = norm(back(move, dual_size_)) + noise * norm(back(epoch.image, dual_size_));
  epoch.weight = rebalanced(epoch.weight, to_double(dual / primal), 10);
}

template double top_eigenvalue<double>(Index, int, const std::function<void(const Vector<double>&, Vector<double>&)>&);
template class PrimalDual<double>;
template class PrimalDual<BigFloat>;

}  // namespace halpern::detail
