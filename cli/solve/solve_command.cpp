#include "cli/solve/solve_command.hpp"

#include <fmt/core.h>

#include "cli/method_options.hpp"
#include "cli/problem_options.hpp"
#include "cli/solve/solve_json.hpp"
#include "cli/solve/solve_summary.hpp"
#include "cli/terminal.hpp"
#include "halpern/solve/solve.hpp"
#include "halpern/storage/atomic_file.hpp"

namespace halpern::cli {
namespace {

template <Scalar T>
std::string trace_csv(const std::vector<Measurement<T>>& trace, const std::optional<Guarantee>& guarantee) {
  const auto cell = [](const auto& value) { return value ? to_string(*value) : std::string(); };
  std::string text = "steps,oracle_calls,seconds,residual,gap,objective,bound\n";
  for (const Measurement<T>& row : trace) {
    text +=
        fmt::format("{},{},{:.6f},{},{},{},{}\n", row.steps, row.oracle_calls, row.seconds, cell(row.residual),
                    cell(row.gap), cell(row.objective), cell(guarantee ? guarantee->bound(row.steps) : std::nullopt));
  }
  return text;
}

template <Scalar T>
Result<T> solve_with_progress(const Problem<T>& problem, const SolveOptions& options,
                              std::vector<Measurement<T>>* trace) {
  ProgressLine progress;
  Observer<T> observer;
  if (trace) observer.trace = [&](const Measurement<T>& measurement) { trace->push_back(measurement); };
  observer.keep_going = [&](Steps steps, double seconds) {
    if (progress.due(seconds)) {
      const std::string total = options.limits.steps ? fmt::format(" of {}", *options.limits.steps) : "";
      progress.show(fmt::format("step {}{}, {:.1f} s; Ctrl-C returns the current iterate", steps, total, seconds));
    }
    return !interrupted();
  };
  catch_interrupts();
  return solve(problem, options, observer);
}

ExitStatus solve_status(Status status, bool has_tolerance) {
  const bool stopped = status == Status::step_limit || status == Status::time_limit || status == Status::interrupted;
  return status == Status::converged || (stopped && !has_tolerance) ? ExitStatus::success : ExitStatus::failure;
}

template <Scalar T>
ExitStatus run_solve(const Arguments& arguments) {
  const SolveOptions options = solve_options(arguments);
  const ProblemFile<T> file = read_problem_argument<T>(arguments);
  std::vector<Measurement<T>> trace;
  const Result<T> result = solve_with_progress(*file.problem, options, arguments.has("--trace") ? &trace : nullptr);

  emit(arguments, solve_json(file, options, result), solve_summary(file, options, result));
  if (const auto path = arguments.text("--trace")) detail::write_atomically(*path, trace_csv(trace, result.guarantee));
  return solve_status(result.status, options.limits.tolerance || result.method == Method::restarted);
}

}  // namespace

Command solve_command() {
  const Options method{{"--method", "NAME", "auto (the default), restarted, single-call, storm or anchored"},
                       {"--schedule", "NAME", "certified (the default), paper, or tuned by pilot runs"}};
  const Options running{
      {"--steps", "N", "The most steps, such as 1e6"},
      {"--tol", "X", "Stop at this residual, or a game's or program's relative error (restarted: 1e-6)"},
      {"--time-limit", "SECONDS", "Stop after this long"},
      {"--precision", "BITS", "Compute in MPFR; double without it"},
      {"--kernel", "NAME", "tuned (the default), or generic for the plain stepper"},
      {"--trace", "FILE", "Write the measures at log-spaced steps, as CSV"}};
  return {.name = "solve",
          .summary = "Run a method on a problem",
          .example = "halpern solve examples/blotto.csv --method storm --steps 1e7",
          .options = join({problem_options(), method, oracle_options(), parameter_options(), constant_options(),
                           running, output_options()}),
          .run = [](const Arguments& arguments) {
            return with_precision(arguments, [&]<Scalar T>() { return run_solve<T>(arguments); });
          }};
}

}  // namespace halpern::cli
