#pragma once

#include "halpern/confidence/confidence.hpp"
#include "halpern/problems/problem.hpp"
#include "halpern/solve/options.hpp"

namespace halpern {

enum class Status {
  converged,   ///< the point meets the tolerance
  step_limit,  ///< the point is the last iterate or a better polished one, as for the next two
  time_limit,
  interrupted,
  diverged,    ///< the iterates blew up; the point is the last sound one that was looked at, and is no answer
  infeasible,  ///< shown by a checked ray; the point is no answer
  unbounded,   ///< shown by a checked ray from the point, which is feasible
};

std::string_view name_of(Status status);

/// A look at one iterate. A measure that is infinite or unknown is absent.
template <Scalar T>
struct Measurement {
  Steps steps = 0;
  Steps oracle_calls = 0;
  double seconds = 0;
  std::optional<T> residual{};  ///< ‖𝒢_{1/L}‖
  std::optional<T> gap{};
  std::optional<T> objective{};
};

/// An answer that was found with more bits than T has. The result's measures were then taken with as many.
template <Scalar T>
struct RaisedAnswer {
  long bits = 0;
  /// The point and the ray as decimals, where T has too few digits to meet the tolerance or to show the ray; else
  /// empty.
  std::vector<std::string> point{};
  std::vector<std::string> ray{};
  detail::Details<T> details{};
};

/// The measures are those of `point`.
template <Scalar T>
struct Result : Measurement<T> {
  Status status = Status::diverged;
  Vector<T> point;
  /// The evidence for `infeasible` or `unbounded`, as a direction of z, and else empty. Its y are multipliers whose
  /// combination of the rows cannot be met; or its x is a direction along which the objective improves without end.
  Vector<T> ray;

  Method method = Method::automatic;
  std::string oracle;
  std::string kernel;
  std::optional<Schedule<T>> schedule;
  Constants<T> constants;     ///< all 0 for a problem that is known only by samples
  std::optional<T> distance;  ///< the bound on D
  std::optional<Guarantee> guarantee;
  std::string why_no_guarantee;
  std::string checkpoint_failure;  ///< why the last save failed; empty if it did not
  std::vector<std::string> notes;  ///< what a person should know about how the answer was reached
  std::optional<RaisedAnswer<T>> raised;
  Parameters<T> parameters;  ///< all of the method's, the schedule's among them
  std::optional<Confidence> confidence;
  Vector<T> last_iterate;  ///< where `point` is `adaptive`'s average, and else empty
  /// For a problem that is known only by samples: from the run's own, and no bound. A trace has it as the residual.
  std::optional<T> residual_estimate;
};

}  // namespace halpern
