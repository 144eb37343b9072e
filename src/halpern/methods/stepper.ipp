#pragma once

#include "halpern/methods/stepper.hpp"

#include "halpern/methods/anchored_step.hpp"

namespace halpern {

template <Scalar T>
Stepper<T>::Stepper(const Problem<T>& problem, Schedule<T> schedule, int vectors)
    : Stepper(problem, vectors, std::move(schedule)) {
  schedule_.validate();
}

template <Scalar T>
Stepper<T>::Stepper(const Problem<T>& problem, int vectors, Schedule<T> schedule)
    : problem_(&problem), schedule_(std::move(schedule)) {
  if (vectors < 1) throw InputError("a method's state needs at least one vector, its point");
  state_.vectors.assign(vectors, problem.start());
}

template <Scalar T>
void detail::require_layout(const MethodState<T>& state, const MethodState<T>& model) {
  if (state.steps < 0) throw InputError("a method's state cannot have a negative number of steps");
  require_size("the state's list of vectors", std::ssize(state.vectors), std::ssize(model.vectors));
  for (std::size_t k = 0; k < state.vectors.size(); ++k) {
    require_size("a vector of the state", state.vectors[k].size(), model.vectors[k].size());
  }
  const auto same_name = [](const auto& first, const auto& second) { return first.first == second.first; };
  if (!std::ranges::equal(state.numbers, model.numbers, same_name) ||
      !std::ranges::equal(state.counts, model.counts, same_name)) {
    throw InputError("the state's named fields are not those that the method's constructor names");
  }
}

template <Scalar T>
void Stepper<T>::restore(const MethodState<T>& state) {
  detail::require_layout(state, state_);
  state_ = state;
}

template <Scalar T>
void Stepper<T>::anchored_step(const Vector<T>& direction) {
  detail::anchored_step(vector(0), problem_->start(), direction, problem_->regularizer(), schedule_, steps());
  count_step();
}

HALPERN_INSTANCE void detail::require_layout(const MethodState<double>&, const MethodState<double>&);
HALPERN_INSTANCE void detail::require_layout(const MethodState<BigFloat>&, const MethodState<BigFloat>&);
HALPERN_INSTANCE class Stepper<double>;
HALPERN_INSTANCE class Stepper<BigFloat>;

}  // namespace halpern
