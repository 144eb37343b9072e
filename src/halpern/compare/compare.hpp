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
};

struct CurvePoint {
  Steps steps = 0;
  Steps oracle_calls = 0;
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
};

struct Comparison {
  Measure measure = Measure::residual;
  std::vector<ComparedMethod> methods;
};

/// The outcome does not depend on the number of threads.
Comparison compare(const Oracle<double>& oracle, const CompareOptions& options = {});

}  // namespace halpern
