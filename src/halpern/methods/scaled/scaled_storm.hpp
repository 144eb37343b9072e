#pragma once

#include "halpern/methods/scaled/metric.hpp"
#include "halpern/methods/scaled/scales.hpp"
#include "halpern/methods/stepper.hpp"

namespace halpern::detail::scaled {

/// `adaptive` on samples of which nothing is known: they may have kinks, outliers, rare events and any units.
///
///     v_t     = G̃(z_t, ξ_t) + (1 − α_t)(v_{t−1} − G̃(z_{t−1}, ξ_t)),
///     z_{t+1} = prox((1 − β_t) z_t + β_t w_t − η_t P_t v_t),
///
/// as in Algorithm 2, where the anchor w trails z, P is the Metric, and Pacing gives α, β and η. The answer is an
/// average of the z. python/halpern/_torch_rule.py takes the same steps on tensors, and a test holds the two together.
template <Scalar T>
class ScaledStorm {
 public:
  explicit ScaledStorm(const Problem<T>& problem);

  /// Takes G̃(z_t, ξ_t) and G̃(z_{t−1}, ξ_t), which are finite, at step t.
  void tell(Steps t, const Vector<T>& at_current, const Vector<T>& at_previous);

  [[nodiscard]] const Vector<T>& point() const { return z_; }
  [[nodiscard]] const Vector<T>& previous_point() const { return previous_; }
  [[nodiscard]] Vector<T> answer() const;
  /// False once one sample has had two values at one point.
  [[nodiscard]] bool shares_samples() const { return unshared_ == 0; }

  /// The names of the state's vectors, in their order.
  [[nodiscard]] std::vector<std::string> vector_names() const;
  void save(MethodState<T>& state) const;
  /// The state has the fields and sizes that `save` gives.
  void load(const MethodState<T>& state);

 private:
  template <class Self, class Visit>
  static void for_each_field(Self& self, Visit visit);

  void compare_evaluations();
  void centre_simplices();
  void follow_r_alone(Steps t);
  /// Returns the square of the last move, if this sample was measured.
  std::optional<T> learn(T size);
  void review();
  void choose_pacing(const T& last_move);
  void move();
  /// For how many steps r's last subgradient is trusted.
  [[nodiscard]] T persistence() const { return T(clock_.informative) / 5; }

  Parts<T> parts_;
  Steps measuring_period_;

  Vector<T> z_;
  Vector<T> previous_;
  Vector<T> v_;
  Vector<T> anchor_;
  Vector<T> average_;
  Vector<T> origin_;       // where the first sample that was not 0 was taken
  Vector<T> subgradient_;  // of r at z
  Clock<T> clock_;
  Steps measured_at_ = 0;
  Steps paced_at_ = 0;
  Steps reviewed_at_ = 0;
  Steps unshared_ = 0;
  T largest_sample_{};
  Pacing<T> pacing_;
  Scales<T> scales_;
  Metric<T> metric_;

  Vector<T> g_;
  Vector<T> old_;
  Vector<T> work_;
};

extern template class ScaledStorm<double>;
extern template class ScaledStorm<BigFloat>;

}  // namespace halpern::detail::scaled
