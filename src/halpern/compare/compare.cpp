#include "halpern/compare/compare.hpp"

#include <ctime>

#include "halpern/compare/entrants.hpp"
#include "halpern/measures/measures.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/ordered_work.hpp"
#include "halpern/scalars/names.hpp"
#include "halpern/solve/driver.hpp"
#include "halpern/solve/looks.hpp"
#include "halpern/solve/make_run.hpp"
#include "halpern/solve/outside_domain.hpp"
#include "halpern/solve/pattern_search.hpp"
#include "halpern/storage/bytes.hpp"

namespace halpern {
namespace {

constexpr detail::Names<Measure, 2> measure_names{{{Measure::residual, "residual"}, {Measure::gap, "gap"}}};

/// Processor time, which does not grow while the thread waits for a core.
double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// A run that is charged by oracle calls. Where a step's calls vary, it takes one step at a time, and does not show the
/// point of a step that has gone over the budget.
class BudgetedRun {
 public:
  BudgetedRun(std::unique_ptr<Run<double>> run, const MethodInfo& info)
      : run_(std::move(run)), info_(info), point_(run_->point()) {}

  /// Goes to the last step that so many calls pay for.
  void spend(Steps calls) {
    const Steps most = detail::steps_within(info_, calls);
    if (info_.calls_per_step > 0) detail::advance_unless_interrupted(*run_, most - run_->steps());
    while (run_->oracle_calls() <= calls) {
      point_ = run_->point();
      steps_ = run_->steps();
      if (steps_ >= most) return;
      detail::throw_if_interrupted();
      run_->advance(1);
    }
    if (info_.calls_per_step == 0) return;
    throw InputError(info_.name + " made " + std::to_string(run_->oracle_calls()) + " oracle calls in " +
                     std::to_string(most) + " steps, more than its calls_per_step allows");
  }

  [[nodiscard]] const Vector<double>& point() const { return point_; }
  [[nodiscard]] Steps steps() const { return steps_; }
  [[nodiscard]] Steps charged(Steps calls) const { return info_.calls_per_step > 0 ? run_->oracle_calls() : calls; }

 private:
  std::unique_ptr<Run<double>> run_;
  const MethodInfo& info_;
  Vector<double> point_;
  Steps steps_ = 0;
};

class Contest {
 public:
  Contest(const Oracle<double>& oracle, const CompareOptions& options, Measure measure)
      : oracle_(oracle),
        options_(options),
        comparison_{measure, {}},
        methods_(detail::entrants(oracle, options, comparison_.left_out)) {}

  Comparison finish() {
    detail::for_each_in_order(
        std::ssize(methods_), options_.threads, [&](Index i) { return tune(methods_[i]); },
        [&](Index i, std::string_view bytes) {
          detail::ByteReader reader(bytes);
          for (auto& [name, value] : methods_[i].outcome.parameters) value = reader.read_number<double>();
          report_progress();
        });

    detail::for_each_in_order(
        std::ssize(methods_) * options_.runs, options_.threads,
        [&](Index k) { return fresh_run(methods_[k / options_.runs], static_cast<std::uint32_t>(k % options_.runs)); },
        [&](Index k, std::string_view bytes) {
          add_run(methods_[k / options_.runs].outcome, bytes);
          report_progress();
        });

    for (detail::Entrant& entrant : methods_) {
      ComparedMethod& outcome = entrant.outcome;
      std::erase_if(outcome.curve, [&](const CurvePoint& point) { return point.measure.count() < options_.runs; });
      outcome.seconds.resize(outcome.curve.size());
      if (outcome.curve.size() == looks_of(entrant).size()) outcome.final = outcome.curve.back().measure.mean();
      const auto schedule = MethodSetup<double>{oracle_, {}, outcome.parameters}.schedule();
      if (schedule && !entrant.definition->info().file) outcome.schedule = *schedule;
      comparison_.methods.push_back(std::move(outcome));
    }
    return std::move(comparison_);
  }

 private:
  /// In oracle calls.
  [[nodiscard]] std::vector<Steps> looks_of(const detail::Entrant& entrant) const {
    const MethodInfo& info = entrant.definition->info();
    std::vector<Steps> looks = detail::looks_up_to(detail::steps_within(info, options_.oracle_calls));
    for (Steps& look : looks) look *= std::max(1, info.calls_per_step);
    return looks;
  }

  [[nodiscard]] BudgetedRun start(const detail::Entrant& entrant, const Parameters<double>& parameters, Steps calls,
                                  std::uint32_t replica) const {
    const MethodInfo& info = entrant.definition->info();
    const MethodSetup<double> setup{oracle_, entrant.constants, parameters,  detail::steps_within(info, calls),
                                    calls,   options_.mu,       options_.rho};
    return {make_run(*entrant.definition, setup, {options_.seed, replica}), info};
  }

  /// Infinite for a run that has blown up. A user's method may leave the domain, and then the gap is its projection's.
  [[nodiscard]] double error_at(const detail::Entrant& entrant, const Vector<double>& z) const {
    const bool own = entrant.outcome.method == Method::own;
    if (!all_finite(z)) return infinity<double>();
    const double error =
        comparison_.measure == Measure::gap
            ? gap(oracle_.problem(), own ? detail::in_domain(oracle_.problem(), z) : z).value_or(infinity<double>())
            : residual(oracle_.problem(), z);
    return isfinite(error) ? error : infinity<double>();
  }

  [[nodiscard]] double validation_error(const detail::Entrant& entrant, const Parameters<double>& parameters) const
      try {
    const Steps calls = options_.tuning_calls.value_or(options_.oracle_calls);
    double sum = 0;
    // The fresh runs count their replicas from 0 and stay below these.
    for (const std::uint32_t replica : {0x80000000U, 0x80000001U, 0x80000002U}) {
      BudgetedRun run = start(entrant, parameters, calls, replica);
      run.spend(calls);
      sum += error_at(entrant, run.point());
    }
    return sum;
  } catch (const detail::UndefinedStep&) {
    return infinity<double>();
  }

  [[nodiscard]] std::string tune(const detail::Entrant& entrant) const {
    const auto error_of = [&](const Parameters<double>& parameters) { return validation_error(entrant, parameters); };
    Parameters<double> best = entrant.outcome.parameters;
    if (entrant.outcome.tuned)
      best = detail::pattern_search(entrant.definition->info(), best, options_.trials, error_of, entrant.held);
    detail::ByteWriter writer;
    for (const auto& [name, value] : best) writer.write_number(value);
    return writer.bytes();
  }

  [[nodiscard]] std::string fresh_run(const detail::Entrant& entrant, std::uint32_t replica) const {
    BudgetedRun run = start(entrant, entrant.outcome.parameters, options_.oracle_calls, replica);
    detail::ByteWriter writer;
    double seconds = 0;
    for (const Steps look : looks_of(entrant)) {
      const double before = thread_seconds();
      run.spend(look);
      seconds += thread_seconds() - before;
      const double error = error_at(entrant, run.point());
      if (isinf(error)) break;
      writer.write_integer(run.steps());
      writer.write_integer(run.charged(look));
      writer.write_number(error);
      writer.write_number(seconds);
    }
    return writer.bytes();
  }

  static void add_run(ComparedMethod& outcome, std::string_view bytes) {
    std::vector<CurvePoint>& curve = outcome.curve;
    detail::ByteReader reader(bytes);
    for (std::size_t k = 0; !reader.done(); ++k) {
      if (k == curve.size()) {
        curve.emplace_back();
        outcome.seconds.push_back(infinity<double>());
      }
      curve[k].steps = reader.read_integer();
      curve[k].oracle_calls = reader.read_integer();
      curve[k].measure.add(reader.read_number<double>());
      outcome.seconds[k] = std::min(outcome.seconds[k], reader.read_number<double>());
    }
  }

  void report_progress() {
    if (options_.progress) options_.progress(++done_, std::ssize(methods_) * (1 + options_.runs));
  }

  const Oracle<double>& oracle_;
  const CompareOptions& options_;
  Comparison comparison_;
  std::vector<detail::Entrant> methods_;
  Index done_ = 0;
};

}  // namespace

std::string_view name_of(Measure measure) { return detail::name_in(measure_names, measure); }

Measure parse_measure(std::string_view name) { return detail::value_in(measure_names, name, "the measure"); }

Comparison compare(const Oracle<double>& oracle, const CompareOptions& options) {
  for (const Steps calls : {options.oracle_calls, options.tuning_calls.value_or(2)}) {
    detail::require(calls >= 2 && calls <= most_steps, "the budget of oracle calls", static_cast<double>(calls),
                    "from 2 to 2^53");
  }
  detail::require<double>(options.trials >= 1, "the number of trials", options.trials, "at least 1");
  detail::require_replicas(options.runs);

  const Problem<double>& problem = oracle.problem();
  // Of the problems with a gap, only games are also judged by it.
  const bool is_game = problem.relative_error(problem.start()) && problem.primal_dual_gap(problem.start());
  const Measure measure = options.measure.value_or(is_game ? Measure::gap : Measure::residual);
  if (measure == Measure::gap && !problem.regularizer().farthest_distance(view(problem.start()))) {
    throw InputError("the gap is infinite on an unbounded domain; compare the residual");
  }
  return Contest(oracle, options, measure).finish();
}

}  // namespace halpern
