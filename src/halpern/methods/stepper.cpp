#include "halpern/methods/stepper.hpp"

#include "halpern/methods/anchored_step.hpp"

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
  detail::anchored_step(vector(0), problem_->start(), direction, problem_->regularizer(), schedule_, steps());
  count_step();
}

template class Stepper<double>;
template class Stepper<BigFloat>;

}  // namespace halpern
