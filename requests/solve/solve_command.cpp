#include "requests/solve/solve_command.hpp"

#include <fmt/core.h>

#include "certify/rates/rate_of.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/ordered_work.hpp"
#include "halpern/problems/batch.hpp"
#include "halpern/scalars/names.hpp"
#include "halpern/solve/driver.hpp"
#include "halpern/solve/plan.hpp"
#include "halpern/solve/solve.hpp"
#include "halpern/solve/start.hpp"
#include "requests/method_choice.hpp"
#include "requests/method_options.hpp"
#include "requests/solve/replicas_output.hpp"
#include "requests/solve/solve_json.hpp"
#include "requests/solve/solve_reply.hpp"
#include "requests/solve/solve_summary.hpp"
#include "requests/solve/solve_trace.hpp"
#include "requests/verify/solution_file.hpp"

namespace halpern::requests {
namespace {

template <Scalar T>
Replicas<T> solve_once(Host& host, const Problem<T>& problem, const SolveOptions& options, bool trace) {
  if (options.checkpoint && detail::this_cluster().size > 1)
    throw InputError("--checkpoint is for one process, not for mpirun");
  Replicas<T> run;
  ProgressLine progress(host);
  Observer<T> observer{.warn = [&](const std::string& message) { host.tell(message); }};
  if (trace) observer.trace = tracing(run);
  std::string estimate;
  if (!problem.has_operator()) {
    observer.trace = [&estimate, keep = observer.trace](const Measurement<T>& row) {
      if (row.residual) estimate = ", residual about " + to_string(*row.residual, 2);
      if (keep) keep(row);
    };
  }
  observer.keep_going = [&](Steps steps, double seconds) {
    if (progress.due(seconds)) {
      const std::string total = options.limits.steps ? fmt::format(" of {}", *options.limits.steps) : "";
      progress.show(
          fmt::format("step {}{}{}, {:.1f} s; Ctrl-C returns the current iterate", steps, total, estimate, seconds));
    }
    return !detail::interrupt_requested();
  };
  run.first = solve(problem, options, observer);
  run.status = run.first.status;
  run.count = 1;
  return run;
}

template <Scalar T>
Replicas<T> solve_many(Host& host, const Problem<T>& problem, SolveOptions options, ReplicaOptions replicas) {
  // Replicas differ only in their samples, so `auto` samples.
  if (options.method == Method::automatic && !options.oracle) options.oracle = OracleKind::uniform;
  ProgressLine progress(host);
  const detail::Stopwatch stopwatch;
  replicas.keep_going = [] { return !detail::interrupt_requested(); };
  replicas.progress = [&](Index done) {
    if (progress.due(stopwatch.seconds())) progress.show(fmt::format("{} of {} replicas", done, replicas.count));
  };
  return solve_replicas(*make_oracle(problem, options), options, replicas);
}

ExitStatus solve_status(Status status, bool has_tolerance) {
  const bool stopped = status == Status::step_limit || status == Status::time_limit || status == Status::interrupted;
  return status == Status::converged || (stopped && !has_tolerance) ? ExitStatus::success : ExitStatus::failure;
}

Kernel parse_kernel(std::string_view name) {
  constexpr detail::Names<Kernel, 2> kernels{{{Kernel::tuned, "tuned"}, {Kernel::generic, "generic"}}};
  return detail::value_in(kernels, name, "--kernel");
}

}  // namespace

template <Scalar T>
StartedFile<T>::StartedFile(const SolveRequest& request, Host& host)
    : ProblemFile<T>(read_requested<T>(request.problem, &host, request.options.rho)) {
  if (!request.start) return;
  const Start start = read_solution(*request.start, shape_of<T>(*this), host).point.z;
  as_read = std::exchange(this->problem, detail::with_start(*this->problem, start));
}

template <Scalar T>
Reply solve_reply(const SolveRequest& request, const ProblemFile<T>& file, Replicas<T> runs, Host& host) {
  const SolveOptions& options = request.options;
  if (runs.first.guarantee && request.problem.as<OwnProblem>() != nullptr)
    runs.first.guarantee->uses_stated_constants = true;

  for (const std::string& note : runs.first.notes) host.tell(note);
  Json object = host.needs_fields() ? solve_json(file, options, runs.first) : Json::object();
  std::string summary = solve_summary(file, options, runs.first);
  if (request.replicas > 1) {
    object["status"] = name_of(runs.status);
    object["seconds"] = runs.seconds;
    object["replicas"] = replicas_json(runs);
    summary += replicas_summary(runs);
  }
  Reply reply{std::move(object), summary,
              solve_status(runs.status, options.limits.tolerance || runs.first.method == Method::restarted)};
  if (request.trace) reply.trace = trace_rows(runs);
  if (request.report)
    reply.report = solve_report(Page("halpern solve: " + request.problem.name, options.seed), file, runs,
                                method_name(runs.first.method, options), summary);
  reply.failure = runs.first.checkpoint_failure;
  return reply;
}

#define HALPERN_INSTANTIATE_SOLVE_REPLY(T) \
  template struct StartedFile<T>;          \
  template Reply solve_reply(const SolveRequest&, const ProblemFile<T>&, Replicas<T>, Host&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_SOLVE_REPLY)

Reply run(const SolveRequest& request, Host& host) {
  return with_precision(request.precision, [&]<Scalar T>() {
    const StartedFile<T> file(request, host);
    const ReplicaOptions replicas{request.replicas, request.options.threads, request.trace || request.report};
    host.expect_interrupts();
    ProgressLine line(host);
    const detail::Stopwatch stopwatch;
    SolveOptions options = request.options;
    options.rate_prover = with_proved_rate({}, [&](const std::string& doing) {
                            if (line.due(stopwatch.seconds()))
                              line.show(fmt::format("proving a rate: {}, {:.0f} s", doing, stopwatch.seconds()));
                          }).rate_prover;
    return solve_reply(request, file,
                       replicas.count > 1 ? solve_many(host, *file.problem, options, replicas)
                                          : solve_once(host, *file.problem, options, replicas.trace),
                       host);
  });
}

Command solve_command(const std::shared_ptr<SolveRequest>& request) {
  SolveOptions& options = request->options;
  options.rate_prover = with_proved_rate({}).rate_prover;
  const Options method{
      {"--method", "NAME",
       "auto (the default), restarted, adaptive, single-call, storm or anchored; a FILE.method of your own; the "
       "baselines sgda, "
       "extragradient (both also with -average), gabp, goma, e-halpern, vr-extragradient and rain; or the "
       "reconstructions rg, ps-ogda (both also with -horizon), rog, vr-forward-reflected and vr-anchored-extragradient",
       method_field(options.method, options.own_method)},
      set_option(options.parameters),
      {"--schedule",
       "NAME",
       "certified (the default, but for a method file), paper, or tuned by pilot runs",
       {options.schedule.kind, parse_schedule_kind}}};
  const Options course{
      {"--steps", "N", "The most steps, such as 1e6", {options.limits.steps, 0, most_steps}},
      {"--tol", "X", "Stop at this error, relative to the answer's own scale (restarted: 1e-6)",
       options.limits.tolerance},
      {"--start", "SOLUTION", "Start from the point in this file, which is any that verify reads", request->start},
      {"--batch", "N", "Average so many samples in each evaluation", {options.batch, 1, detail::most_in_batch}},
      {"--confidence", "LEVEL",
       "Bound the gap and the residual from fresh samples, at a level such as 0.95; --tol then waits for the bound",
       options.confidence},
      {"--confidence-calls",
       "N",
       "The fresh samples for that bound (default: as many as the run used)",
       {options.confidence_calls, 1, most_steps}},
      {"--time-limit", "SECONDS", "Stop after this long", options.limits.seconds},
      {"--precision", "BITS", "Compute in MPFR; without it in double, and with more bits where those are not enough",
       precision_field(request->precision)},
      {"--kernel", "NAME", "tuned (the default), or generic for the plain stepper", {options.kernel, parse_kernel}},
      {"--trace", "FILE", "Write the measures at log-spaced steps, as CSV", request->trace},
      {"--replicas",
       "N",
       "Run so many independent copies, and summarise them",
       {request->replicas, 1, detail::most_replicas}},
      threads_option(options.threads),
      {"--checkpoint", "FILE", "Save the run every few seconds, and resume from the file if it is there",
       options.checkpoint}};
  return {.name = "solve",
          .summary = "Run a method on a problem",
          .example = "halpern solve examples/blotto.csv --method storm --steps 1e7",
          .options = join({problem_options(request->problem),
                           method,
                           oracle_options(options),
                           {seed_option(options.seed)},
                           parameter_options(options.schedule),
                           constant_options(options.constants),
                           operator_class_options(options.mu, options.rho),
                           course,
                           output_options(request->report)}),
          .run = running(request)};
}

}  // namespace halpern::requests
