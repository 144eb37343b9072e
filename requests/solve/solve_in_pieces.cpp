#include "requests/solve/solve_in_pieces.hpp"

#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/solve/built_in.hpp"
#include "halpern/solve/checkpoint/checkpointer.hpp"
#include "halpern/solve/plan.hpp"
#include "requests/solve/solve_reply.hpp"

namespace halpern::requests {
namespace {

template <Scalar T>
class PiecesOf final : public SolveInPieces {
 public:
  PiecesOf(const SolveRequest& request, Host& host, const SavedSolve& saved)
      : request_(request),
        host_(host),
        planned_(detail::with_default_steps<T>(request.options)),
        options_(request.options),
        file_(request, host),
        oracle_(make_oracle(*file_.problem, request.options)),
        checkpointer_(*oracle_, planned_, observer_, saved.checkpoint),
        result_(checkpointer_.plan()),
        run_(detail::begin_run(*oracle_, planned_, result_, stopwatch_)) {
    const auto* method = detail::find_built_in<T>(result_.method);
    const bool has_horizon = method != nullptr && method->definition.info().needs_horizon;
    options_.limits.steps =
        has_horizon ? detail::step_limit(planned_.limits) : options_.limits.steps.value_or(most_steps);
    observer_.warn = [&host](const std::string& message) { host.tell(message); };
    observer_.keep_going = [](Steps /*steps*/, double /*seconds*/) { return !detail::interrupt_requested(); };
    if (request.trace || request.report) observer_.trace = tracing(runs_);
    checkpointer_.resume(*run_);
    proceed_ = detail::drive_in_pieces(*run_, *oracle_, options_, observer_, stopwatch_, result_, checkpointer_);
    advance(std::max<Steps>(0, saved.steps - run_->steps()));
    seconds_ = saved.seconds;
  }

  void advance(Steps count) override {
    if (status_) return;
    const Precision precision(bits_);
    const detail::Team team(options_.threads);
    stopwatch_ = detail::Stopwatch(seconds_);
    so_far_.reset();
    try {
      status_ = proceed_(run_->steps() + std::min(count, most_steps));
    } catch (...) {
      checkpointer_.roll_back(*run_);  // a function of the user's may have ended a step half way
      throw;
    }
    seconds_ = stopwatch_.seconds();
    if (status_ == Status::interrupted) status_.reset();
    if (const std::string failure = checkpointer_.save(); !failure.empty()) host_.tell(failure);
  }

  [[nodiscard]] Steps steps() const override { return run_->steps(); }

  [[nodiscard]] std::optional<std::string> status() const override {
    return status_ ? std::optional<std::string>(name_of(*status_)) : std::nullopt;
  }

  [[nodiscard]] Json point() override {
    const Precision precision(bits_);
    const Vector<T> z = status_ ? so_far().first.point : run_->point();
    return json_vector(view(z));
  }

  [[nodiscard]] Reply reply() override {
    const Precision precision(bits_);
    return solve_reply<T>(request_, file_, so_far(), host_);
  }

  [[nodiscard]] SavedSolve save() override {
    const Precision precision(bits_);
    return {checkpointer_.bytes(), steps(), seconds_};
  }

 private:
  /// Ends a copy of the solve where it stands, which takes no step.
  const Replicas<T>& so_far() {
    if (so_far_) return *so_far_;
    Replicas<T> runs = runs_;
    SolveOptions options = options_;
    options.limits.steps = steps();
    runs.first = result_;
    const Observer<T> observer{.trace = observer_.trace ? tracing(runs) : nullptr};
    detail::drive(*run_, *oracle_, options, observer, detail::Stopwatch(seconds_), runs.first);
    if (status_ == Status::time_limit) runs.first.status = *status_;
    runs.status = runs.first.status;
    runs.count = 1;
    return so_far_.emplace(std::move(runs));
  }

  long bits_ = working_precision();
  const SolveRequest& request_;
  Host& host_;
  SolveOptions planned_;  // as a solve has them
  SolveOptions options_;  // the driver's
  StartedFile<T> file_;
  std::unique_ptr<Oracle<T>> oracle_;
  Observer<T> observer_;
  detail::Stopwatch stopwatch_;
  detail::Checkpointer<T> checkpointer_;
  Result<T> result_;  // the plan, and the last point that was looked at
  std::unique_ptr<Run<T>> run_;
  Replicas<T> runs_;  // for the trace
  detail::Proceed proceed_;
  std::optional<Status> status_;
  std::optional<Replicas<T>> so_far_;
  double seconds_ = 0;  // spent in advance
};

}  // namespace

std::unique_ptr<SolveInPieces> begin_solve(const SolveRequest& request, Host& host, const SavedSolve& saved) {
  if (request.replicas > 1)
    throw OptionError("--replicas", "a run is one replica, so --replicas must be 1; solve takes more");
  return with_precision(request.precision, [&]<Scalar T>() -> std::unique_ptr<SolveInPieces> {
    return std::make_unique<PiecesOf<T>>(request, host, saved);
  });
}

}  // namespace halpern::requests
