#pragma once

#include <memory>
#include <optional>

#include "halpern/pivoting/complementarity.hpp"
#include "halpern/refine/central_path.hpp"
#include "halpern/refine/polisher.hpp"
#include "halpern/restarted/scheme.hpp"

namespace halpern::detail {

/// Evidence that a problem has no solution; see Result::ray.
template <Scalar T>
struct RayFinding {
  Vector<T> ray{};         ///< empty if there is none
  bool improving = false;  ///< if so the problem is unbounded, provided that it is feasible; if not, infeasible
  double work = 0;
  double margin = 1;  ///< the relative change of the data that would undo it
};

template <Scalar T>
class RayFinder {
 public:
  virtual ~RayFinder() = default;
  /// Looks for a ray near the direction in which a run drifts away from z, and checks it.
  virtual RayFinding<T> search(const Vector<T>& drift, const Vector<T>& z) = 0;
  /// Checks a direction as it is.
  virtual RayFinding<T> check(const Vector<T>& direction) = 0;
};

/// What a family of problems gives to `restarted`. The defaults are for an operator of which nothing else is known.
template <Scalar T>
class Structure {
 public:
  /// Heuristic: what the engine's choices rest on.
  struct Profile {
    /// If these are few, the problem is settled by pivoting; see complementarity().
    double variables = infinity<double>();
    /// The numbers that the problem stores.
    double entries = infinity<double>();
    /// The shape of its data if they are dense, which makes a polisher dear.
    double dense_rows = 0;
    double dense_columns = 0;
    /// The polisher's work, as a multiple of the iteration's.
    double polisher_share = 1;
    /// The part of that which it keeps in a long run, while its points are no better than the iteration's.
    double lagging_part = 1;
    /// What it may spend besides on a point that has met the tolerance. This is about 10 ms.
    double sharpening_work = 8e6;
    /// Whether a run that is far from its tolerance is still worth looking at often, for a ray.
    bool drifts = false;
    /// Data that were rounded may miss having a solution by at most this relative margin, and still count as solved.
    double infeasible_margin = 8 * epsilon<double>();
    /// The steps before a polisher is made, which finish an easy problem.
    double first_steps = 200;
  };

  explicit Structure(const Problem<T>& problem) : problem_(&problem) {}
  virtual ~Structure() = default;

  [[nodiscard]] virtual Profile profile() const { return {}; }
  [[nodiscard]] virtual std::unique_ptr<Scheme<T>> scheme(const T& L, bool /*tuned*/) const {
    return extragradient_scheme(*problem_, L, square(static_cast<double>(problem_->size())));
  }
  [[nodiscard]] virtual std::unique_ptr<Polisher<T>> polisher() const { return nullptr; }
  /// It is asked for only if T is double.
  [[nodiscard]] virtual std::unique_ptr<CentralPath> central_path() const { return nullptr; }
  [[nodiscard]] virtual std::unique_ptr<RayFinder<T>> ray_finder() const { return nullptr; }
  /// The problem without its objective. It is needed if a ray can be `improving`.
  [[nodiscard]] virtual std::unique_ptr<Problem<T>> constraints() const { return nullptr; }
  /// A problem in double with nearly the same solutions.
  [[nodiscard]] virtual std::unique_ptr<Problem<double>> twin() const { return problem_->converted(Vector<double>()); }
  /// The problem as linear relations between pairs. It is asked for only if T is BigFloat.
  [[nodiscard]] virtual std::optional<Complementarity> complementarity() const { return std::nullopt; }
  /// The part of Problem::relative_error that stands for rounding. Once it nears the tolerance the precision is raised.
  [[nodiscard]] virtual std::optional<T> error_floor(const Vector<T>& /*z*/) const { return std::nullopt; }

 private:
  const Problem<T>* problem_;
};

template <Scalar T>
std::shared_ptr<const Structure<T>> structure_of(const Problem<T>& problem) {
  auto own = problem.structure();
  return own ? own : std::make_shared<const Structure<T>>(problem);
}

}  // namespace halpern::detail
