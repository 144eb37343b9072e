#pragma once

#include <cstdint>
#include <optional>

#include "halpern/methods/definition.hpp"
#include "halpern/methods/method.hpp"
#include "halpern/problems/oracle.hpp"
#include "halpern/solve/choose_schedule.hpp"

namespace halpern {

/// Values that replace those the problem and the oracle compute. A guarantee then rests on them.
struct StatedConstants {
  std::optional<Rational> L{};
  std::optional<Rational> B{};
  std::optional<Rational> sigma{};
  std::optional<Rational> Lambda{};
  std::optional<Rational> D{};  ///< an upper bound on ‖z₀ − z*‖
};

/// Up to here t is exact in a double.
inline constexpr Steps most_steps = Steps{1} << 53;

/// A run stops at the first of these that it reaches. Without `steps` it takes at most 10⁶, or 10⁸ to reach a
/// tolerance, or as many as fit in a time limit.
struct Limits {
  std::optional<Steps> steps{};
  /// On Problem::relative_error where there is one, and else on the residual, as it is and relative to the problem's
  /// own scale. For `restarted`, 10⁻⁶ unless given.
  std::optional<Rational> tolerance{};
  std::optional<double> seconds{};
};

enum class Kernel {
  tuned,    ///< the fastest code for the problem and the processor
  generic,  ///< the plain stepper, which the tuned kernels equal up to rounding
};

/// A point to start from: a Result, a Vector or a list of rationals. One outside the domain is moved into it.
class Start {
 public:
  Start(std::vector<Rational> point) : point_(std::move(point)) {}
  template <Scalar T>
  Start(const Vector<T>& point) {
    for (const T& value : view(point)) point_.push_back(to_rational(value));
  }
  template <class AnyResult>
    requires requires(AnyResult result) { result.raised; }
  Start(const AnyResult& result) : Start(result.point) {}

  [[nodiscard]] const std::vector<Rational>& point() const { return point_; }

 private:
  std::vector<Rational> point_;
};

namespace detail {

/// What has been proved of a method file with these parameters; or the reason why nothing has.
struct FileRate {
  std::optional<Guarantee> guarantee{};
  std::map<std::string, Rational> parameters{};
  bool is_tuned = false;
  bool bounds_gap = false;  ///< z stays in dom r, and G is monotone
  std::string reason{};
};

}  // namespace detail

/// Numbers are exact until the working precision is known: parse_rational("0.1") is 1/10 at every precision.
struct SolveOptions {
  /// `automatic` is `restarted`, unless a sampling oracle, noise, a batch or a schedule is asked for. For a
  /// problem that is known only by samples it is `adaptive`.
  Method method = Method::automatic;
  /// Without one, the stochastic methods sample uniformly if the problem can.
  std::optional<OracleKind> oracle{};
  Rational noise = 0;  ///< see with_noise
  ScheduleOptions schedule{};
  StatedConstants constants{};
  Limits limits{};
  std::uint64_t seed = 0;
  std::uint32_t replica = 0;
  Kernel kernel = Kernel::tuned;
  /// A file to save the run in every two seconds, and to resume it from if it is there.
  std::optional<std::string> checkpoint{};
  /// In place of the problem's own start, and so also the anchor z₀ to which the constants and the guarantee refer.
  std::optional<Start> start{};
  /// A method of your own, from read_method or define_method. `method` is then left as it is.
  std::optional<MethodDefinition> own_method{};
  /// Values for the method's parameters, by name.
  std::map<std::string, Rational> parameters{};
  /// Each evaluation is the mean of so many samples. Stated constants are still those of one sample.
  Index batch = 1;
  /// A level such as 0.95 asks for Result::confidence. A tolerance is then met by that bound.
  std::optional<double> confidence{};
  /// The fresh samples for one such bound; without it, as many as the run has used.
  std::optional<Steps> confidence_calls{};
  /// The threads that share a large problem's steps under `restarted`; 0 is every core. The result does not depend on
  /// it.
  int threads = 0;
  /// What you know of G, for a method that uses it: ⟨G(x) − G(y), x − y⟩ is at least mu ‖x − y‖² if mu is positive, and
  /// at least rho ‖G(x) − G(y)‖². With a negative rho G need not be monotone, and the built-in methods have no
  /// guarantee.
  Rational mu = 0;
  Rational rho = 0;
  /// Internal: with_proved_rate sets it.
  std::function<detail::FileRate(const SolveOptions& asked, bool unconstrained)> rate_prover{};
};

}  // namespace halpern
