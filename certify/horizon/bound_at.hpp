#pragma once

#include <functional>

#include "certify/verdict.hpp"
#include "halpern/solve/options.hpp"

namespace halpern {

enum class ErrorMeasure {
  tangent,   ///< the least ‖G(z) + s‖ over s ∈ ∂r(z)
  residual,  ///< the norm of the gradient mapping, L ‖z − prox(z − G(z)/L, 1/L)‖, which is never larger
};

std::string_view name_of(ErrorMeasure measure);
ErrorMeasure parse_error_measure(std::string_view name);

inline constexpr Steps most_horizon = 10'000;

struct HorizonQuery {
  Steps steps = 1;
  /// One that is not given is 0, but L = D = 1 and Lambda = L.
  StatedConstants constants{};
  Rational mu = 0;  ///< see SolveOptions
  Rational rho = 0;
  bool unconstrained = false;  ///< r = 0
  ErrorMeasure measure = ErrorMeasure::tangent;
  std::map<std::string, Rational> parameters{};
  int threads = 0;  ///< 0 is every core. The result does not depend on it.
  std::function<void(const std::string& doing)> progress{};
};

/// A problem of the class, in the plane, with z* = 0 and ‖z₀‖ = D. G is `gain` times a rotation, and
/// r(z) = curvature · ‖z‖²/2. With independent fair signs, a sample adds ± B (z − z₀) and ± sigma z₀/D to G(z).
struct AttainedError {
  double error;  ///< the root mean square on it, from exact moments in floating point; infinite if that overflows
  double gain;
  double degrees;
  double curvature;
  double B;
};

/// About the root-mean-square error after the query's steps, on every problem of the class.
struct HorizonBound {
  Verdict verdict = Verdict::undecided;  ///< `proved` exactly if there is a bound
  std::optional<Rational> bound{};       ///< it passed an exact check
  std::optional<double> estimate{};      ///< the solver's value, if it converged
  std::optional<AttainedError> attained{};
  std::string reason{};  ///< why there is no bound

  StatedConstants constants{};  ///< all of them
  Parameters<double> parameters{};
  /// 0 if one program spans the whole run. Otherwise it is a chain with links of so many steps.
  Steps steps_per_link = 0;
  bool shadow = false;  ///< the chain also follows the run without noise
  bool cycles = false;  ///< the chain also uses that ∂r is monotone around triangles
};

/// Bounds a method from read_method, by a semidefinite program over all that its assumptions say of a run. Throws
/// InputError for a bad query, or a coefficient that is not finite at one of its steps.
HorizonBound bound_at(const MethodDefinition& method, const HorizonQuery& query);

}  // namespace halpern
