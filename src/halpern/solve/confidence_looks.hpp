#pragma once

#include "halpern/confidence/bounds.hpp"
#include "halpern/confidence/doubts.hpp"
#include "halpern/solve/result.hpp"

namespace halpern::detail {

/// Decides when a run's point is bounded from fresh samples, and shares the chance of failure among those looks. Each
/// look depends only on the options and the step, so a resumed run takes the same ones.
template <Scalar T>
class ConfidenceLooks {
 public:
  /// Without an operator, a tolerance has nothing else to be compared with.
  ConfidenceLooks(const Oracle<T>& oracle, const SolveOptions& options)
      : oracle_(&oracle), options_(&options), level_(options.confidence) {
    constexpr double usual_level = 0.95;
    if (!level_ && options.limits.tolerance && !oracle.problem().has_operator()) level_ = usual_level;
    if (level_) require(*level_ > 0 && *level_ < 1, "the confidence level", *level_, "between 0 and 1, such as 0.95");
    if (!options.confidence_calls) return;
    if (!level_) throw InputError("the number of confidence calls is given, but no confidence level");
    const Steps calls = *options.confidence_calls;
    require(calls >= 1 && calls <= most_steps, "the number of confidence calls", static_cast<double>(calls),
            "from 1 to 2^53");
  }

  [[nodiscard]] bool wanted() const { return level_.has_value(); }

  /// Whether the run ends at the result's point, given that it has a tolerance. `last` says that it ends anyway.
  std::optional<Status> judge(Result<T>& result, bool last) {
    const int number = look_number(result.steps);
    if (!last && number == 0) return std::nullopt;
    // The shares 1/((k+1)(k+2)) add up to one half.
    const Confidence& bound = take(result, number == 0 ? 0.5 : 1 / ((number + 1.0) * (number + 2.0)));
    const Problem<T>& problem = oracle_->problem();
    const std::optional<double>& error = bound.gap && problem.relative_error(result.point) ? bound.gap : bound.residual;
    if (!error || Rational(*error) > *options_->limits.tolerance) return std::nullopt;
    if (problem.has_operator()) return verdict(result);

    Doubts<T> doubts(*oracle_, result.point, bound.oracle_calls, fresh_key(result.steps, Steps{1} << 61));
    if (doubts.not_monotone()) {
      result.notes.emplace_back("the samples show that the operator is not monotone");
      return Status::diverged;
    }
    if (!doubts.runs_away()) return verdict(result);
    if (last)
      result.notes.emplace_back("the residual is small, but the point still runs outward: there may be no solution");
    return std::nullopt;
  }

  /// Leaves the result with the bound at its point, or with none if that point is no answer.
  void conclude(Result<T>& result) {
    const bool is_answer = result.status == Status::converged || result.status == Status::step_limit ||
                           result.status == Status::time_limit;
    if (is_answer && wanted() && taken_at_ != result.steps) take(result, options_->limits.tolerance ? 0.5 : 1);
    if (!is_answer) result.confidence.reset();
    if (!result.confidence || !lacks_spread_) return;
    result.confidence->gap = result.confidence->residual = std::nullopt;
    result.notes.emplace_back(
        "the fresh samples were nearly all the same, so they bound nothing: one that differs may be too rare to have "
        "been drawn. If the function has no noise, give it as the operator");
  }

 private:
  /// Unless more are asked for. A run on a function without noise would else take 10⁸ steps to no purpose.
  static constexpr Steps most_steps_without_spread = 100'000;

  /// For a bound that meets the tolerance.
  [[nodiscard]] std::optional<Status> verdict(const Result<T>& result) const {
    if (!lacks_spread_) return Status::converged;
    const bool gives_up = result.steps >= most_steps_without_spread && !options_->limits.steps;
    return gives_up ? std::optional(Status::step_limit) : std::nullopt;
  }

  /// 1, 2, 3, … at the steps 100, 200, 500, 1000, …, and else 0.
  static int look_number(Steps steps) {
    int number = 0;
    for (Steps decade = 100; decade <= steps; decade *= 10) {
      for (const Steps mark : {1, 2, 5}) {
        ++number;
        if (mark * decade == steps) return number;
      }
    }
    return 0;
  }

  [[nodiscard]] RandomKey fresh_key(Steps steps, Steps first) const {
    return {options_->seed + 0xD1B54A32D192ED03 * static_cast<std::uint64_t>(steps + 1), options_->replica, first};
  }

  const Confidence& take(Result<T>& result, double share) {
    const BoundRequest<T> request{share * (1 - *level_), options_->confidence_calls.value_or(result.oracle_calls),
                                  fresh_key(result.steps, 0),
                                  oracle_->problem().has_operator() ? std::optional(result.constants.L) : std::nullopt};
    try {
      const DrawnBounds bounds = confidence_bounds(*oracle_, result.point, request);
      result.confidence = bounds;
      lacks_spread_ = bounds.lacks_spread;
    } catch (const InputError& error) {
      throw InputError("in the fresh samples after step " + std::to_string(result.steps) + ": " + error.what());
    }
    result.confidence->level = *level_;
    taken_at_ = result.steps;
    return *result.confidence;
  }

  const Oracle<T>* oracle_;
  const SolveOptions* options_;
  std::optional<double> level_;
  std::optional<Steps> taken_at_;
  bool lacks_spread_ = false;  // of the last bound
};

}  // namespace halpern::detail
