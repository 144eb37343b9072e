#pragma once

#include <mutex>

#include "halpern/problems/oracle.hpp"
#include "halpern/prox/regularizer.hpp"

namespace halpern {

/// Find z* with 0 ∈ G(z*) + ∂r(z*), for a monotone Lipschitz G, from a start z₀ (equation 1.1). A problem never changes
/// or moves, because its oracles and steppers point to it.
template <Scalar T>
class Problem {
 public:
  /// An empty start stands for the prox of 0. Throws InputError if the start is outside dom r.
  Problem(Prox<T> regularizer, Vector<T> start);
  virtual ~Problem() = default;
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  [[nodiscard]] Index size() const { return start_.size(); }
  [[nodiscard]] const Vector<T>& start() const { return start_; }
  [[nodiscard]] const Regularizer<T>& regularizer() const { return *regularizer_; }

  /// value ← G(z). `value` already has z's size.
  virtual void apply(const Vector<T>& z, Vector<T>& value) const = 0;
  [[nodiscard]] Vector<T> operator()(const Vector<T>& z) const;

  /// A valid and positive Lipschitz constant of G. Every L is valid for a constant operator, but ρ = 1/L needs L > 0;
  /// it gets ‖G(z₀)‖ / distance_bound(), with 1 in place of whichever is zero or unknown.
  [[nodiscard]] const T& lipschitz() const;

  /// An upper bound on D = ‖z₀ − z*‖, if one is known.
  [[nodiscard]] virtual std::optional<T> distance_bound() const;

  [[nodiscard]] virtual bool has_oracle(OracleKind kind) const { return kind == OracleKind::exact; }
  /// Throws InputError unless has_oracle(kind).
  [[nodiscard]] std::unique_ptr<Oracle<T>> oracle(OracleKind kind) const;

  /// For a saddle problem, z = (x, y): the size of x.
  [[nodiscard]] virtual std::optional<Index> x_size() const { return std::nullopt; }
  /// The saddle function at z.
  [[nodiscard]] virtual std::optional<T> objective(const Vector<T>& /*z*/) const { return std::nullopt; }
  /// What the two players together gain by best responses to z (Corollary C.1).
  [[nodiscard]] virtual std::optional<T> primal_dual_gap(const Vector<T>& /*z*/) const { return std::nullopt; }
  /// What a tolerance is compared with, where the problem has a better measure than the residual.
  [[nodiscard]] virtual std::optional<T> relative_error(const Vector<T>& /*z*/) const { return std::nullopt; }

 protected:
  [[nodiscard]] virtual T compute_lipschitz() const = 0;
  /// Called for every kind but `exact` that has_oracle accepts.
  [[nodiscard]] virtual std::unique_ptr<Oracle<T>> sampling_oracle(OracleKind /*kind*/) const { return nullptr; }

 private:
  Prox<T> regularizer_;
  Vector<T> start_;
  mutable std::mutex lipschitz_mutex_;
  mutable std::optional<T> lipschitz_;
};

extern template class Problem<double>;
extern template class Problem<BigFloat>;

}  // namespace halpern
