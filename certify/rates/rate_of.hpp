#pragma once

#include "certify/horizon/bound_at.hpp"

namespace halpern {

namespace detail::rates {
struct ProvedRate;
}

/// The fields that HorizonQuery has too mean the same.
struct RateQuery {
  StatedConstants constants{};
  Rational mu = 0;
  Rational rho = 0;
  bool unconstrained = false;
  /// Unless it is given, the tangent residual if that can be proved, and else the residual.
  std::optional<ErrorMeasure> measure{};
  std::map<std::string, Rational> parameters{};
  std::vector<std::string> optimize{};  ///< parameters to tune for the least constant
  std::optional<double> seconds{};      ///< it then ends with the best that it has proved
  int threads = 0;
  std::function<void(const std::string& doing)> progress{};
  bool attains = true;  ///< also seek the worst problems in the plane, which takes some seconds
};

/// On every problem of the class and for every t ≥ 1, the root-mean-square error is at most constant / t^rate.
struct MethodRate {
  Verdict verdict = Verdict::undecided;  ///< `proved` exactly if there are a rate and a constant
  std::optional<Rational> rate{};
  std::optional<Rational> constant{};
  ErrorMeasure measure = ErrorMeasure::tangent;
  std::string reason{};      ///< why there is no proof
  bool ended_early = false;  ///< by the time limit or an interrupt

  StatedConstants constants{};                   ///< all of them
  std::map<std::string, Rational> parameters{};  ///< all of them, exactly as the proof has them
  std::vector<std::string> rounded{};            ///< those whose defaults are irrational, and are cut to 12 digits

  /// At some horizons, the worst error that was found on a problem of the class.
  std::vector<std::pair<Steps, AttainedError>> attained{};
  /// The largest of those errors times t^rate. No smaller constant is true.
  std::optional<double> attained_constant{};
  /// What a simulation of linear problems suggests that no proof can beat. It is not sought when optimizing.
  std::optional<Rational> linear_rate{};

  std::shared_ptr<const detail::rates::ProvedRate> proof{};  ///< internal
};

/// Finds the rate of a method from read_method, and a Lyapunov function that proves it. Throws InputError for a bad
/// query, or a coefficient that is not finite.
MethodRate rate_of(const MethodDefinition& method, const RateQuery& query = {});

/// The options, whose own_method is from read_method, with the certified schedule: `solve` then proves a guarantee for
/// the problem's own constants. If the method's defaults have none, it tunes the parameters that are not given.
SolveOptions with_proved_rate(SolveOptions options, const std::function<void(const std::string& doing)>& progress = {});

}  // namespace halpern
