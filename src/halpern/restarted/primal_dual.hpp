#pragma once

#include <functional>

#include "halpern/restarted/scheme.hpp"

namespace halpern::detail {

/// Power iteration on a positive semidefinite map, with a margin for what it has not yet found. It is not a bound.
template <Scalar T>
double top_eigenvalue(Index size, int rounds, const std::function<void(const Vector<T>&, Vector<T>&)>& apply);

/// Reflected Halpern iteration on the primal-dual hybrid gradient map.
///
/// Problem:    min_x max_u f(x) + ½ xᵀQx + uᵀKx − g(u), with w = (x, u).
/// Recurrence: x⁺ = prox_{τf}(x − τ (Qx + Kᵀu)), u⁺ = prox_{σg}(u + σ K (2x⁺ − x)), which is T(w);
///             w ← (k+1)/(k+2) · (2T(w) − w) + anchor/(k+2).
/// Guarantee:  if 1/τ > ‖Q‖ + σ‖K‖², T is a resolvent in the metric [[1/τ − Q, −Kᵀ], [−K, 1/σ]], and within an epoch
///             ‖w − T(w)‖ = O(1/k) there. The norms are estimates; a step that shows them too small raises them.
/// Source:     Lu and Yang's r²HPDHG.
template <Scalar T>
class PrimalDual : public Scheme<T> {
 public:
  [[nodiscard]] std::string name() const override { return "primal-dual"; }

  void initialize(Epoch<T>& epoch) override;
  T step(Epoch<T>& epoch, bool measure) override;
  void rebalance(Epoch<T>& epoch) override;

 protected:
  using In = std::span<const T>;
  using Out = std::span<T>;

  PrimalDual(Index primal_size, Index dual_size) : primal_size_(primal_size), dual_size_(dual_size) {}

  [[nodiscard]] Index primal_size() const { return primal_size_; }
  [[nodiscard]] Index dual_size() const { return dual_size_; }

  /// out ← Kx, and out ← Kᵀu.
  virtual void multiply(In x, Out out) = 0;
  virtual void multiply_transposed(In u, Out out) = 0;
  /// out ← out + Qx.
  virtual void add_curvature(In /*x*/, Out /*out*/) {}

  /// x⁺ into `next`; and u⁺, given the extrapolated 2x⁺ − x.
  virtual void primal_step(const T& tau, In x, In u, Out next) = 0;
  virtual void dual_step(const T& sigma, In extrapolated, In u, Out next) = 0;

  /// τ and σ.
  [[nodiscard]] std::pair<T, T> step_sizes(const Epoch<T>& epoch) const {
    return {T(1 / (epoch.norm * (epoch.weight + curvature_))), T(epoch.weight / epoch.norm)};
  }
  /// 2x⁺ − x on these coordinates, once they have their image.
  void extrapolate(const Epoch<T>& epoch, Index first, Index count) {
    extrapolated_.segment(first, count) =
        T(2) * epoch.image.segment(first, count) - epoch.iterate.segment(first, count);
  }
  [[nodiscard]] In extrapolated() const { return view(extrapolated_); }
  /// Their next iterate. In this form a coordinate that all three points share does not move by rounding.
  static void pull_to_anchor(Epoch<T>& epoch, Index first, Index count) {
    const T keep = T(epoch.length + 1) / T(epoch.length + 2);
    const auto anchor = epoch.anchor.segment(first, count);
    auto iterate = epoch.iterate.segment(first, count);
    iterate = anchor + keep * (T(2) * epoch.image.segment(first, count) - iterate - anchor);
  }

  static Eigen::Map<Vector<T>> writable(Out values) { return {values.data(), std::ssize(values)}; }

 private:
  [[nodiscard]] T fixed_point_error(Epoch<T>& epoch, const T& tau, const T& sigma);

  Index primal_size_;
  Index dual_size_;
  double curvature_ = 0;  // ‖Q‖ over the first estimate of ‖K‖
  Vector<T> extrapolated_ = Vector<T>(primal_size_);
};

}  // namespace halpern::detail
