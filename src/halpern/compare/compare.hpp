#pragma once

#include <functional>

#include "halpern/problems/problem.hpp"
#include "halpern/solve/options.hpp"
#include "halpern/solve/spread.hpp"

namespace halpern {

enum class Measure { residual, gap };

std::string_view name_of(Measure measure);
Measure parse_measure(std::string_view name);

/// The paper's protocol (Section 4): tune every method with the same effort on three validation seeds, freeze the
/// parameters, and average fresh runs.
struct CompareOptions {
  Steps oracle_calls = 100'000;         ///< of each run
  std::optional<Steps> tuning_calls{};  ///< of each validation run; as many unless given
  int trials = 24;                      ///< parameter settings that each tuned method tries
  Index runs = 10;
  /// The methods' names, or all that apply. `single-call` and `storm` are tuned; with `-paper` or `-certified` after
  /// the name they follow that schedule.
  std::vector<std::string> methods{};
  std::optional<Measure> measure{};  ///< the gap for a matrix game and else the residual, unless given
  StatedConstants constants{};
  std::uint64_t seed = 0;
  int threads = 1;
  /// Called on the calling thread with the work that is done, of a total.
  std::function<void(Index done, Index total)> progress{};
  /// Methods of your own, from read_method or define_method. They are tuned, and run besides those that `methods`
  /// names. A file that shares its name with a built-in method of the comparison is called NAME.method.
  std::vector<MethodDefinition> own_methods{};
  bool only_own = false;  ///< an empty `methods` then stands for no built-in method
  /// Values for the parameters of your own methods, by name. Tuning leaves these alone.
  std::map<std::string, Rational> parameters{};
  Rational mu = 0;  ///< see SolveOptions
  Rational rho = 0;
};

struct CurvePoint {
  Steps steps = 0;         ///< of the last run, where a step's calls vary
  Steps oracle_calls = 0;  ///< no run has made more
  Spread<double> measure;  ///< over the runs
};

struct ComparedMethod {
  std::string name;
  Method method = Method::automatic;
  bool tuned = false;
  Schedule<double> schedule{};
  std::optional<Guarantee> guarantee{};  ///< for the paper's and the certified schedules
  /// The mean measure of the last iterates. Absent if a run blew up, and the curve then ends before that.
  std::optional<double> final{};
  std::vector<CurvePoint> curve{};
  Parameters<double> parameters{};  ///< `schedule` has four of them again, and zeros for a method without those
  Provenance provenance = Provenance::source;
  bool needs_horizon = false;  ///< then its steps were set for this budget, and the curve is no guide to a smaller one
  /// For each point of the curve, the processor time of the quickest run to get there, without measuring.
  std::vector<double> seconds{};
  Index own_number = 0;  ///< of a method of your own, in CompareOptions::own_methods
};

struct LeftOutMethod {
  std::string name;
  std::string reason;  ///< as in "is for problems without constraints"
};

struct Comparison {
  Measure measure = Measure::residual;
  std::vector<ComparedMethod> methods;
  std::vector<LeftOutMethod> left_out{};  ///< those that do not apply to the problem or the oracle
};

/// Apart from the seconds, the outcome does not depend on the number of threads. Throws InputError if none of the
/// methods applies.
Comparison compare(const Oracle<double>& oracle, const CompareOptions& options = {});

}  // namespace halpern
