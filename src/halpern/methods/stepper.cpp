#include "halpern/methods/stepper.hpp"

namespace halpern {

template <Scalar T>
Stepper<T>::Stepper(const Problem<T>& problem, Schedule<T> schedule, int vectors)
    : problem_(&problem), schedule_(std::move(schedule)), state_{0, std::vector<Vector<T>>(vectors, problem.start())} {
  schedule_.validate();
}

template <Scalar T>
void Stepper<T>::restore(const MethodState<T>& state) {
  detail::require_shape(state, state_.vectors.size(), problem_->size());
  state_ = state;
}

template <Scalar T>
void Stepper<T>::anchored_step(const Vector<T>& direction) {
  Vector<T>& z = vector(0);
  const T beta = schedule_.beta(steps());
  const T eta = schedule_.eta(steps());
  z = T(1 - beta) * z + beta * problem_->start() - eta * direction;
  problem_->regularizer().prox(eta, view(z));
  count_step();
}

template class Stepper<double>;
template class Stepper<BigFloat>;

}  // namespace halpern
