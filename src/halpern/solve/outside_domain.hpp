#pragma once

#include "halpern/solve/result.hpp"

/// A user's method need not end its step with a prox. Outside dom r the residual still measures a point, but the gap,
/// the objective and the relative error do not: the gap can be 0, or negative, far from any solution.
namespace halpern::detail {

/// The nearest point of dom r; nothing if z is in it, or is not finite.
template <Scalar T>
std::optional<Vector<T>> projection_from_outside(const Problem<T>& problem, const Vector<T>& z) {
  if (!all_finite(z) || problem.regularizer().contains(view(z))) return std::nullopt;
  Vector<T> nearest = z;
  problem.regularizer().prox(T(0), view(nearest));
  return nearest;
}

template <Scalar T>
Vector<T> in_domain(const Problem<T>& problem, const Vector<T>& z) {
  return projection_from_outside(problem, z).value_or(z);
}

/// Follows where a run's point lies. The built-in methods stay in dom r, and are not looked at.
template <Scalar T>
class DomainWatch {
 public:
  DomainWatch(const Problem<T>& problem, Result<T>& result) : problem_(problem), result_(result) {}

  /// For a new point. One that only rounding has moved out, as it does an average, is moved back.
  void look() {
    inside_ = result_.method == Method::own ? projection_from_outside(problem_, result_.point) : std::nullopt;
    if (!inside_) return;
    distance_ = norm(*inside_ - result_.point);
    if (distance_ <= 4096 * epsilon<T>() * norm(*inside_)) result_.point = *std::exchange(inside_, std::nullopt);
  }

  [[nodiscard]] bool is_outside() const { return inside_.has_value(); }

  /// `judge()` says whether the run ends at the result's point. For one outside it is asked about the projection, which
  /// then becomes the result's point.
  template <class Judge>
  std::optional<Status> judged(const Judge& judge) {
    if (!inside_) return judge();
    result_.point.swap(*inside_);
    const std::optional<Status> verdict = judge();
    if (!verdict) {
      result_.point.swap(*inside_);
      return verdict;
    }
    inside_.reset();
    result_.notes.push_back(where() + ", so the answer is its projection");
    return verdict;
  }

  void withhold(Measurement<T>& measurement) const {
    if (inside_) measurement.gap = measurement.objective = std::nullopt;
  }

  /// For the finished result.
  void annotate() const {
    if (!inside_) return;
    withhold(result_);
    result_.confidence.reset();
    result_.notes.push_back(where() + ", so it has a residual but no gap or objective; a prox would bring it in");
  }

 private:
  [[nodiscard]] std::string where() const {
    return "the method's point is outside the domain by " + to_string(distance_, 3);
  }

  const Problem<T>& problem_;
  Result<T>& result_;
  std::optional<Vector<T>> inside_;
  T distance_{};
};

}  // namespace halpern::detail
