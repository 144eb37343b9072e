#pragma once

#include "halpern/measures/measures.hpp"
#include "halpern/problems/shared_sample.hpp"
#include "halpern/solve/result.hpp"

namespace halpern::detail {

inline constexpr Steps fewest_steps_to_judge = 256;

/// Says so if a run has moved away from the solution, or has stalled; else it is empty. The readings are in order, and
/// the last is of the run's end. Heuristic.
template <Scalar T>
std::string progress_note(const std::vector<Reading<T>>& readings, const std::string& measure) {
  const auto first = std::ranges::find_if(readings, [](const Reading<T>& r) { return r.residual > 0 || r.noise > 0; });
  if (first == readings.end() || readings.back().steps < fewest_steps_to_judge) return "";
  const Reading<T>& last = readings.back();
  const auto change_from = [&](const Reading<T>& then) {
    return measure + " is " + to_string(last.residual, 3) + ", and was " + to_string(then.residual, 3) + " at step " +
           std::to_string(then.steps);
  };
  if (last.residual > 2 * first->residual && last.residual > 8 * last.noise) {
    return "the run has moved away: " + change_from(*first) +
           ". The steps may be too long, or the problem may not be monotone or have a solution";
  }

  const Reading<T>* earlier = nullptr;
  T largest(0);
  for (auto reading = first; reading != readings.end(); ++reading) {
    if (8 * reading->steps <= last.steps) earlier = &*reading;
    largest = std::max(largest, reading->residual);
  }
  const bool is_rounding = 100'000 * last.residual <= largest;  // a function may work in single precision
  if (!earlier || is_rounding || 2 * last.residual <= earlier->residual || last.residual <= 4 * last.noise) return "";
  return "the run has stalled: " + change_from(*earlier) +
         ", which noise does not explain. The problem may be badly scaled, or have no solution";
}

/// The run's samples helped to choose its point, so their mean flatters it by about their noise.
template <Scalar T>
std::optional<T> estimated_residual(const Findings<T>& findings) {
  if (findings.readings.empty()) return std::nullopt;
  return finite_or_absent(hypot(findings.readings.back().residual, findings.readings.back().noise));
}

template <Scalar T>
void withdraw_for_unshared_samples(Result<T>& result) {
  result.guarantee.reset();
  result.why_no_guarantee = "the oracle takes randomness from outside rng";
}

/// Tells a result what its run has found, and whether the run got anywhere.
template <Scalar T>
class ProgressWatch {
 public:
  ProgressWatch(const Run<T>& run, const Oracle<T>& oracle, Result<T>& result)
      : run_(run), oracle_(oracle), problem_(oracle.problem()), result_(result) {}

  /// Keeps the points at the last two powers of 10. They are measured only at the end, since G may be costly.
  void look() {
    if (!problem_.has_operator() || !is_judged()) return;
    Steps power = 1;
    while (power < result_.steps) power *= 10;
    if (power == result_.steps) earlier_ = std::exchange(later_, Kept{power, result_.point});
  }

  void conclude() {
    Findings<T> findings = run_.findings();
    check_sharing(findings);
    if (result_.status == Status::diverged) return;
    result_.last_iterate = std::move(findings.last_iterate);
    result_.residual_estimate = estimated_residual(findings);
    result_.notes.insert(result_.notes.end(), findings.notes.begin(), findings.notes.end());
    if (!is_judged() || result_.status == Status::converged || result_.status == Status::interrupted) return;
    const auto is_blank = [](const Reading<T>& reading) { return reading.residual == 0 && reading.noise == 0; };
    if (result_.steps >= fewest_steps_to_judge && !problem_.has_operator() &&
        std::ranges::all_of(findings.readings, is_blank)) {
      result_.notes.emplace_back(
          "the run has stalled: no sample gave it a reason to move. The start is a solution, or the samples that "
          "matter are too rare");
    }
    const std::string note = problem_.has_operator() ? progress_note(exact_readings(), "the residual")
                                                     : progress_note(findings.readings, "the estimated residual");
    if (!note.empty()) result_.notes.push_back(note);
  }

 private:
  struct Kept {
    Steps steps;
    Vector<T> point;
  };

  /// A run with a guarantee is held against that. The author of a method may mean it to stall, and sees its residual.
  [[nodiscard]] bool is_judged() const {
    return !result_.guarantee && (result_.method != Method::own || !problem_.has_operator());
  }

  [[nodiscard]] std::vector<Reading<T>> exact_readings() const {
    std::vector<Reading<T>> readings;
    const auto read = [&](Steps steps, const Vector<T>& z) {
      const T noise = result_.constants.sigma / sqrt(T(std::max<Steps>(steps, 1)));
      readings.push_back({steps, norm(gradient_mapping<T>(problem_, z, 1 / result_.constants.L)), noise});
    };
    if (result_.steps < fewest_steps_to_judge) return readings;
    read(0, problem_.start());
    const std::optional<Kept>& kept = later_ && 8 * later_->steps <= result_.steps ? later_ : earlier_;
    if (kept) read(kept->steps, kept->point);
    read(result_.steps, result_.point);
    return readings;
  }

  /// Whether a function of the user's gives one sample twice. Only the steps that end in an average see that
  /// themselves.
  void check_sharing(const Findings<T>& findings) {
    const auto is_Lambda = [](const Guarantee::Assumption& assumption) { return assumption.name == "Lambda"; };
    const bool shares = result_.method == Method::storm ||
                        (result_.method == Method::adaptive && findings.last_iterate.size() == 0) ||
                        (result_.guarantee && std::ranges::any_of(result_.guarantee->assumptions, is_Lambda));
    if (!shares || !oracle_.name().starts_with("custom") || result_.status == Status::interrupted) return;
    const Vector<T>& z = problem_.start();
    Vector<T> first = z;
    Vector<T> second = z;
    // These calls are beyond the run's own, so they stay a small share of those.
    const Steps samples = std::min<Steps>(4, result_.steps / 8);
    for (Steps step = 0; step < samples; ++step) {
      const Sample sample = oracle_.draw({.step = step}, z);
      oracle_.evaluate(z, sample, first);
      oracle_.evaluate(z, sample, second);
      if (!all_finite(first) || is_one_sample(first, second, norm(first))) continue;
      result_.notes.push_back(unshared_sample);
      withdraw_for_unshared_samples(result_);
      return;
    }
  }

  const Run<T>& run_;
  const Oracle<T>& oracle_;
  const Problem<T>& problem_;
  Result<T>& result_;
  std::optional<Kept> earlier_;
  std::optional<Kept> later_;
};

}  // namespace halpern::detail
