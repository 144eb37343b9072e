#pragma once

#include <functional>

#include "claims/operator_lemmas.hpp"
#include "claims/watch/gauge.hpp"
#include "halpern/methods/method.hpp"
#include "halpern/methods/stepper.hpp"

namespace halpern {

/// Makes the stepper that the claims watch for `single_call`, `anchored` or `storm`. A `storm` stepper must keep
/// Storm's state, (z_t, z_{t−1}, v_{t−1}). An empty factory, or a null result, stands for the shipped stepper.
template <Scalar T>
using StepperFactory = std::function<std::unique_ptr<Stepper<T>>(Method, const Oracle<T>&, const Schedule<T>&)>;

}  // namespace halpern

namespace halpern::detail::claims {

template <Scalar T>
std::unique_ptr<Stepper<T>> shipped_stepper(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule);

/// How much work one problem gets. With no `samples` and no `replicas` only exact expectations are checked.
struct Effort {
  Steps steps = 100;
  Index probes = 32;      ///< pairs of points for the lemmas on the operator
  Index outcomes = 64;    ///< the most that a conditional expectation is summed over
  Index samples = 48;     ///< for one with more
  Index leaves = 256;     ///< the most paths in a sample tree
  Index replicas = 96;    ///< for a full expectation beyond the tree
  double spacing = 1.25;  ///< between the t at which the replicas are measured
};

/// A problem as the claims see it. The oracle must outlive it.
template <Scalar T>
struct TrialInput {
  const Oracle<T>* oracle = nullptr;
  Constants<T> constants{};
  std::optional<Vector<T>> solution{};
  StepperFactory<T> stepper{};
  /// Whether Problem::objective is convex in x and concave in y, with G as its gradient field.
  bool has_saddle_function = false;
  bool can_list_outcomes = true;  ///< false where they would fill the memory
  Effort effort{};
  std::uint64_t seed = 0;
  long trusted_bits = 0;  ///< the allowances are those of this precision; 0 for the working one
};

/// The input, and what every watcher derives from it.
template <Scalar T>
class Trial : public TrialInput<T> {
 public:
  explicit Trial(TrialInput<T> input);

  [[nodiscard]] const Problem<T>& problem() const { return this->oracle->problem(); }
  /// z*, or z₀ in its place while no claim that needs it is checked.
  [[nodiscard]] const Vector<T>& center() const { return this->solution ? *this->solution : problem().start(); }
  /// A distance that is neither tiny nor huge for this problem.
  [[nodiscard]] const T& typical_length() const { return typical_length_; }
  /// The claims that the problem is of the right kind for.
  [[nodiscard]] ClaimSet applicable() const;

  [[nodiscard]] Setting<T> setting(const Schedule<T>& schedule) const;
  [[nodiscard]] std::unique_ptr<Stepper<T>> make_stepper(Method method, const Schedule<T>& schedule) const;

  /// For points and values near z, after so many steps of size at most `eta` have each left their rounding.
  [[nodiscard]] Gauge<T> gauge(const Vector<T>& z, const T& eta, Steps steps = 1) const;
  /// Measures the step from z to `next` along `direction`.
  [[nodiscard]] Step<T> measure(const Setting<T>& s, Steps t, const Vector<T>& z, const Vector<T>& direction,
                                const Vector<T>& next, Steps steps_of_rounding = 1) const;

  /// center() + a random vector of about this length.
  [[nodiscard]] Vector<T> scatter(Random& random, const T& reach) const;
  [[nodiscard]] Vector<T> prox(const T& step, Vector<T> z) const;

  /// The U of the restricted gaps: every point whose x is that of one of a few points, z* among them, and whose y is
  /// that of another. Both gaps are at least 0 there.
  [[nodiscard]] const GapConstants<T>& gap_constants() const { return gap_constants_; }
  [[nodiscard]] Approx<T> restricted_gap(const Gauge<T>& gauge, const Vector<T>& z) const;
  [[nodiscard]] Approx<T> saddle_gap(const Gauge<T>& gauge, const Vector<T>& z) const;

  /// Bounds on the diameter Δ of a bounded domain, and on U = max ‖G‖ there.
  [[nodiscard]] const std::optional<T>& diameter() const { return diameter_; }
  [[nodiscard]] T largest_force() const { return start_force_ + this->constants.L * diameter_.value_or(T(0)) / 2; }

  /// How many outcomes the oracle has at z₀; 0 if they cannot be listed.
  [[nodiscard]] Index outcome_count() const { return outcome_count_; }

 private:
  [[nodiscard]] Index x_size() const { return this->has_saddle_function ? *problem().x_size() : problem().size(); }
  void choose_corners();

  T unit_;
  T start_force_;
  T base_size_;
  T typical_length_;
  std::optional<T> diameter_;
  std::vector<Vector<T>> corners_;
  GapConstants<T> gap_constants_;
  Index outcome_count_ = 0;
};

extern template class Trial<double>;
extern template class Trial<BigFloat>;

/// 2^k · u for a whole k from `lowest` to `highest` − 1 and u in [1, 2): near log-uniform, and the same on every
/// machine.
double random_magnitude(Random& random, int lowest, int highest);

/// The streams of a seed that the claims draw from, apart from those of the oracles.
enum Stream : std::uint8_t { instance_stream = 96, data_stream, corner_stream, probe_stream, search_stream };

}  // namespace halpern::detail::claims
