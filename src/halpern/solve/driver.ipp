#pragma once

#include "halpern/solve/driver.hpp"

#include "halpern/measures/stopping_error.hpp"
#include "halpern/parallel/grace_period.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/solve/assumptions.hpp"
#include "halpern/solve/checkpoint/checkpointer.hpp"
#include "halpern/solve/concluding_run.hpp"
#include "halpern/solve/confidence_looks.hpp"
#include "halpern/solve/outside_domain.hpp"
#include "halpern/solve/progress_watch.hpp"
#include "halpern/solve/rounding_note.hpp"

namespace halpern::detail {

/// How many steps take about ten milliseconds.
class Pace {
 public:
  [[nodiscard]] Steps piece() const { return piece_; }

  void record(Steps steps, double seconds) {
    constexpr double piece_seconds = 0.01;
    if (seconds > 2 * piece_seconds) piece_ = std::max<Steps>(1, piece_ / 2);
    if (seconds < piece_seconds / 2 && steps == piece_) piece_ *= 2;
  }

 private:
  Steps piece_ = 1;
};

template <Scalar T>
class Driver {
 public:
  Driver(Run<T>& run, const Oracle<T>& oracle, const SolveOptions& options, const Observer<T>& observer,
         const Stopwatch& stopwatch, Result<T>& result, Checkpointer<T>* checkpointer)
      : run_(run),
        concluding_(dynamic_cast<const ConcludingRun<T>*>(&run)),
        problem_(oracle.problem()),
        limits_(options.limits),
        observer_(observer),
        stopwatch_(stopwatch),
        result_(result),
        checkpointer_(checkpointer),
        last_step_(step_limit(limits_)),
        blow_up_distance_(blow_up_distance()),
        confidence_(oracle, options),
        domain_(problem_, result),
        progress_(run, oracle, result) {
    if (problem_.has_operator()) error_.emplace(problem_, result_.constants.L);
  }

  /// Sets the status and the confidence bound. If it throws Interrupted, the result is that of the last look.
  void run() {
    result_.status = *proceed(std::nullopt);
    count();
    if (!domain_.is_outside()) confidence_.conclude(result_);
    if (!concluding_) progress_.conclude();
  }

  /// The status, unless the run gets no further than the pause. Pausing adds no look.
  std::optional<Status> proceed(std::optional<Steps> pause) {
    while (true) {
      std::optional<Status> stop;
      // A resumed run must not look where an unbroken one would not, or it could converge at another step.
      if (!is_look(run_.steps()) || looked_at_ == run_.steps()) {
        const Steps target = std::min(last_step_, next_look(run_.steps()));
        stop = advance_to(std::min(target, pause.value_or(target)));
        if (pause && run_.steps() < target && !concluded() && stop != Status::time_limit) return std::nullopt;
      }
      if (!look()) return Status::diverged;
      if (concluded()) {
        result_.ray = concluding_->ray();
        return concluding_->conclusion();
      }
      if (auto verdict = domain_.judged([&] { return judge(stop); })) return verdict;
      if (run_.steps() >= last_step_) return Status::step_limit;
      if (stop) return stop;
      looked_at_ = run_.steps();
    }
  }

 private:
  void count() {
    result_.steps = run_.steps();
    result_.oracle_calls = run_.oracle_calls();
  }

  [[nodiscard]] bool concluded() const { return concluding_ && concluding_->conclusion(); }

  /// Heuristic: a sound run moves by about (residual + noise) / L a step, and this is 10¹² times that and the start.
  [[nodiscard]] T blow_up_distance() const {
    if (concluding_) return infinity<T>();  // its steps are in units of its own
    // Samples alone show no scale, so this is beyond any units in use.
    if (!problem_.has_operator()) return T(1e30) * (1 + norm(problem_.start()));
    const T& L = problem_.lipschitz();
    const T pace =
        (residual(problem_, problem_.start()) + result_.constants.sigma + norm(problem_(problem_.start()))) / L;
    const T reach = 1e12 * (pace + norm(problem_.start()));
    if (reach == 0) return infinity<T>();
    return std::max(reach, 2 * problem_.distance_bound().value_or(T(0)));
  }

  /// Takes the run's point as the result's, unless it has blown up.
  bool look() {
    Vector<T> z = run_.point();
    if (!all_finite(z) || norm(z - problem_.start()) > blow_up_distance_) return false;
    result_.point = std::move(z);
    domain_.look();
    count();
    if (!concluding_) progress_.look();
    if (observer_.trace) {
      Measurement<T> measurement{run_.steps(), run_.oracle_calls(), stopwatch_.seconds()};
      measure(problem_, result_.point, result_.constants.L, measurement);
      if (!problem_.has_operator()) measurement.residual = estimated_residual(run_.findings());
      domain_.withhold(measurement);
      observer_.trace(measurement);
      if (checkpointer_) checkpointer_->record(measurement);
    }
    return true;
  }

  /// A tolerance must be met by the exact error where there is one, and by the confidence bound where that is wanted.
  std::optional<Status> judge(const std::optional<Status>& stop) {
    if (concluding_ || !limits_.tolerance) return std::nullopt;
    if (error_ && !((*error_)(result_.point) <= from_rational<T>(*limits_.tolerance, Rounding::down)))
      return std::nullopt;
    if (!confidence_.wanted()) return Status::converged;
    if (stop == Status::interrupted) return std::nullopt;
    return confidence_.judge(result_, stop || run_.steps() >= last_step_);
  }

  /// Advances in short pieces, and says why if it stopped early.
  std::optional<Status> advance_to(Steps target) {
    double now = stopwatch_.seconds();
    while (true) {
      if (concluded()) return std::nullopt;
      if (limits_.seconds && now >= *limits_.seconds) return Status::time_limit;
      if (observer_.keep_going && !observer_.keep_going(run_.steps(), now)) return Status::interrupted;
      if (run_.steps() == target) return std::nullopt;
      const Steps count = std::min(pace_.piece(), target - run_.steps());
      checkpointer_ ? checkpointer_->advance(run_, count) : run_.advance(count);
      const double before = std::exchange(now, stopwatch_.seconds());
      pace_.record(count, now - before);
    }
  }

  Run<T>& run_;
  const ConcludingRun<T>* concluding_;  // the same run, if it judges its own points
  const Problem<T>& problem_;
  const Limits& limits_;
  const Observer<T>& observer_;
  const Stopwatch& stopwatch_;
  Result<T>& result_;
  Checkpointer<T>* checkpointer_;
  Steps last_step_;
  T blow_up_distance_;
  Pace pace_;
  std::optional<Steps> looked_at_;
  std::optional<StoppingError<T>> error_;
  ConfidenceLooks<T> confidence_;
  DomainWatch<T> domain_;
  ProgressWatch<T> progress_;
};

template <Scalar T>
void measure(const Problem<T>& problem, const Vector<T>& z, const T& L, Measurement<T>& measurement) {
  const auto finite = [](const std::optional<T>& value) { return value ? finite_or_absent(*value) : std::nullopt; };
  if (!problem.has_operator()) return;
  measurement.residual = finite(norm(gradient_mapping<T>(problem, z, 1 / L)));
  measurement.gap = finite(gap(problem, z));
  measurement.objective = finite(problem.objective(z));
}

template <Scalar T>
void drive(Run<T>& run, const Oracle<T>& oracle, const SolveOptions& options, const Observer<T>& observer,
           const Stopwatch& stopwatch, Result<T>& result, Checkpointer<T>* checkpointer) {
  const Problem<T>& problem = oracle.problem();
  if (result.point.size() == 0) result.point = problem.start();
  const bool intact =
      finishes_in_time([&] { Driver<T>(run, oracle, options, observer, stopwatch, result, checkpointer).run(); });
  if (!intact) {
    result.status = Status::interrupted;
    result.confidence.reset();
  }
  result.kernel = run.kernel();
  const bool measured = finishes_in_time([&] {
    measure(problem, result.point, result.constants.L, result);
    const auto* concluding = dynamic_cast<const ConcludingRun<T>*>(&run);
    if (concluding && intact) concluding->annotate(result);
    if (!result.residual && problem.has_operator()) result.status = Status::diverged;
    if (result.status == Status::diverged) return;
    DomainWatch<T> domain(problem, result);
    domain.look();
    domain.annotate();
    note_rounding(problem, result);
    note_contradiction(problem, result.residual, result);
  });
  if (!measured) {
    // A verdict may rest on what was cut short.
    if (result.status != Status::diverged) result.status = Status::interrupted;
    result.ray.resize(0);
    result.notes.emplace_back("the interrupt left no time to finish measuring the point; verify can do that");
  }
  if (result.status == Status::diverged) withdraw_guarantee(result);
  if (checkpointer) result.checkpoint_failure = checkpointer->save();
  result.seconds = stopwatch.seconds();
}

template <Scalar T>
Proceed drive_in_pieces(Run<T>& run, const Oracle<T>& oracle, const SolveOptions& options, const Observer<T>& observer,
                        const Stopwatch& stopwatch, Result<T>& result, Checkpointer<T>& checkpointer) {
  if (result.point.size() == 0) result.point = oracle.problem().start();
  const auto driver = std::make_shared<Driver<T>>(run, oracle, options, observer, stopwatch, result, &checkpointer);
  return [driver](Steps pause) {
    const GracePeriod grace;
    return driver->proceed(pause);
  };
}

template <Scalar T>
void advance_unless_interrupted(Run<T>& run, Steps count) {
  const GracePeriod grace;
  for (Pace pace; count > 0;) {
    throw_if_interrupted();
    const Stopwatch stopwatch;
    const Steps piece = std::min(pace.piece(), count);
    run.advance(piece);
    pace.record(piece, stopwatch.seconds());
    count -= piece;
  }
}

#define HALPERN_INSTANTIATE_DRIVER(T)                                                                               \
  HALPERN_INSTANCE void advance_unless_interrupted(Run<T>&, Steps);                                                 \
  HALPERN_INSTANCE void measure(const Problem<T>&, const Vector<T>&, const T&, Measurement<T>&);                    \
  HALPERN_INSTANCE Proceed drive_in_pieces(Run<T>&, const Oracle<T>&, const SolveOptions&, const Observer<T>&,      \
                                           const Stopwatch&, Result<T>&, Checkpointer<T>&);                         \
  HALPERN_INSTANCE void drive(Run<T>&, const Oracle<T>&, const SolveOptions&, const Observer<T>&, const Stopwatch&, \
                              Result<T>&, Checkpointer<T>*);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_DRIVER)

}  // namespace halpern::detail
