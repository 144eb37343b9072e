#pragma once

#include "halpern/methods/adaptive.hpp"
#include "halpern/problems/sampled.hpp"

namespace halpern {

/// `adaptive` for a caller who owns the loop: ask for two points, evaluate G̃ at both on one sample, and tell.
template <Scalar T>
class AskTell {
 public:
  struct Points {
    Vector<T> current;
    Vector<T> previous;
  };

  /// An empty start stands for the prox of 0.
  explicit AskTell(Prox<T> regularizer, Vector<T> start = {})
      : problem_(std::make_shared<const detail::UnknownOperator<T>>(std::move(regularizer), std::move(start))),
        method_(*problem_, adaptive_schedule<T>()),
        answer_(problem_->start()) {}

  /// Asking changes nothing.
  [[nodiscard]] Points ask() const { return {method_.point(), method_.previous_point()}; }

  /// Throws InputError, and stays as it was, if a value has the wrong size or is not finite.
  void tell(const Vector<T>& at_current, const Vector<T>& at_previous) {
    method_.tell(at_current, at_previous);
    answer_ = method_.returned_point();
  }

  /// The answer so far, which is an average of the iterates.
  [[nodiscard]] const Vector<T>& point() const { return answer_; }
  [[nodiscard]] const Vector<T>& last_iterate() const { return method_.point(); }
  /// What a person should know, such as that the two estimates were not of one sample.
  [[nodiscard]] std::vector<std::string> notes() const { return method_.findings().notes; }
  [[nodiscard]] const Vector<T>& start() const { return problem_->start(); }
  [[nodiscard]] Steps steps() const { return method_.steps(); }

  /// One with the same prox and start goes on from a state with the same bits.
  [[nodiscard]] const MethodState<T>& state() const { return method_.state(); }
  void restore(const MethodState<T>& state) {
    method_.restore(state);
    answer_ = method_.returned_point();
  }
  /// Internal: the names of the state's vectors.
  [[nodiscard]] std::vector<std::string> vector_names() const { return method_.vector_names(); }

 private:
  std::shared_ptr<const Problem<T>> problem_;
  Adaptive<T> method_;
  Vector<T> answer_;
};

}  // namespace halpern
