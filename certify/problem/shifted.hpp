#pragma once

#include "claims/watch/gauge.hpp"

namespace halpern::detail::claims {

/// A small residual does not bound the distance to a solution. But one prox step from any point reaches a z with some
/// w ∈ G(z) + ∂r(z), and z solves the problem of G − w exactly. That operator has the same constants as G, so the
/// claims run on it, and ‖w‖ is the whole price of not knowing z*.
template <Scalar T>
class ShiftedProblem final : public Problem<T> {
 public:
  /// `affine_saddle` says that G is the affine field of a saddle function.
  ShiftedProblem(const Problem<T>& original, const Vector<T>& near_solution, bool affine_saddle)
      : Problem<T>(Prox<T>(Prox<T>(), &original.regularizer()), original.start()),
        original_(&original),
        affine_saddle_(affine_saddle) {
    const T rho = 1 / original.lipschitz();
    const Vector<T> forward = plus_multiple(near_solution, -rho, original(near_solution));
    solution_ = forward;
    original.regularizer().prox(rho, view(solution_));
    shift_ = plus_multiple(original(solution_), 1 / rho, minus(forward, solution_));
  }

  [[nodiscard]] const Vector<T>& solution() const { return solution_; }
  [[nodiscard]] const Vector<T>& shift() const { return shift_; }

  void take_shift_from(Vector<T>& value) const {
    for (Index i = 0; i < value.size(); ++i) value[i] -= shift_[i];
  }

  void apply(const Vector<T>& z, Vector<T>& value) const override {
    original_->apply(z, value);
    take_shift_from(value);
  }

  [[nodiscard]] std::optional<Index> x_size() const override { return original_->x_size(); }

  /// f(z) − f(z*), by the midpoint rule, which is exact for a quadratic.
  [[nodiscard]] std::optional<T> objective(const Vector<T>& z) const override {
    if (!affine_saddle_) return std::nullopt;
    const Vector<T> away = minus(z, solution_);
    Vector<T> gradient = (*this)(plus_multiple(solution_, T(0.5), away));
    for (T& value : view(gradient).subspan(*x_size())) value = -value;
    return inner(gradient, away);
  }

 private:
  [[nodiscard]] T compute_lipschitz() const override { return original_->lipschitz(); }

  const Problem<T>* original_;
  bool affine_saddle_;
  Vector<T> solution_;
  Vector<T> shift_;
};

template <Scalar T>
class ShiftedOracle final : public Oracle<T> {
 public:
  ShiftedOracle(const ShiftedProblem<T>& problem, const Oracle<T>& original)
      : Oracle<T>(problem), shifted_(&problem), original_(&original) {}

  [[nodiscard]] std::string_view name() const override { return original_->name(); }
  [[nodiscard]] Constants<T> constants() const override { return original_->constants(); }
  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& z) const override { return original_->draw(key, z); }
  [[nodiscard]] std::vector<Outcome<T>> outcomes(const Vector<T>& z) const override { return original_->outcomes(z); }

  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override {
    original_->evaluate(z, sample, estimate);
    shifted_->take_shift_from(estimate);
  }

 private:
  const ShiftedProblem<T>* shifted_;
  const Oracle<T>* original_;
};

}  // namespace halpern::detail::claims
