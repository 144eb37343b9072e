#pragma once

#include "halpern/solve/checkpoint/checkpointer.hpp"

#include "halpern/solve/built_in.hpp"
#include "halpern/solve/checkpoint/fingerprint.hpp"
#include "halpern/solve/make_run.hpp"
#include "halpern/solve/plan.hpp"
#include "halpern/storage/atomic_file.hpp"

namespace halpern::detail {

/// Types that share a name store their numbers alike.
template <Scalar T>
std::string precision_name() {
  if (std::same_as<T, double>) return "double";
  return std::to_string(precision_of<T>()) + (CompiledScalar<T> ? " bits"
                                              : BinaryScalar<T> ? " binary digits"
                                                                : " bits in decimal");
}

/// The limits are not among them, so that a finished run can be taken further.
template <Scalar T>
RunSettings settings_of(const Oracle<T>& oracle, const SolveOptions& options) {
  RunSettings settings{{"method", std::string(name_of(options.method))},
                       {"oracle", std::string(oracle.name())},
                       {"precision", precision_name<T>()},
                       {"seed", std::to_string(options.seed)},
                       {"replica", std::to_string(options.replica)},
                       {"noise", to_exact_string(options.noise)}};
  const ScheduleOptions& schedule = options.schedule;
  const StatedConstants& stated = options.constants;
  if (options.batch != 1) settings["batch"] = std::to_string(options.batch);
  if (options.mu != 0) settings["mu"] = to_exact_string(options.mu);
  if (options.rho != 0) settings["rho"] = to_exact_string(options.rho);
  if (schedule.kind) settings["schedule"] = name_of(*schedule.kind);
  for (const auto& [name, value] : {std::pair{"given a", &schedule.a},
                                    {"given c", &schedule.c},
                                    {"given H", &schedule.H},
                                    {"given power", &schedule.power},
                                    {"stated L", &stated.L},
                                    {"stated B", &stated.B},
                                    {"stated sigma", &stated.sigma},
                                    {"stated Lambda", &stated.Lambda},
                                    {"stated D", &stated.D}}) {
    if (*value) settings[name] = to_exact_string(**value);
  }
  for (const auto& [name, value] : options.parameters) settings["given " + name] = to_exact_string(value);
  if (options.own_method) settings["method"] = options.own_method->info().name + " (your own)";
  if (options.own_method && options.own_method->info().file) {
    settings["method file's checksum"] = options.own_method->info().fingerprint;
  }
  if ((options.own_method || find_built_in<T>(options.method)) &&
      definition_of<T>(options.method, options.own_method).info().needs_horizon) {
    settings["horizon"] = std::to_string(step_limit(options.limits));
  }
  return settings;
}

template <Scalar T>
Vector<T> schedule_entries(const std::optional<Schedule<T>>& schedule) {
  if (!schedule) return {};
  Vector<T> parameters(4);
  parameters << schedule->a, schedule->c, schedule->H, schedule->power;
  return parameters;
}

template <Scalar T>
Checkpointer<T>::Checkpointer(const Oracle<T>& oracle, const SolveOptions& options, const Observer<T>& observer,
                              std::string_view held)
    : oracle_(oracle), options_(options), observer_(observer), path_(options.checkpoint.value_or("the saved run")) {
  if (options.checkpoint) require_writable(path_);
  contents_.settings = settings_of(oracle, options);
  if (!options.checkpoint && held.empty()) return;
  contents_.fingerprint = fingerprint(oracle);
  std::optional<CheckpointContents<T>> saved = read_checkpoint<T>(path_, contents_.settings, held);
  if (!saved) return;
  if (!same_fingerprint(saved->fingerprint, contents_.fingerprint))
    refuse_checkpoint(path_, "it is from another problem");
  if (const Steps limit = step_limit(options.limits); held.empty() && saved->state.steps > limit) {
    refuse_checkpoint(path_, "it is at step " + std::to_string(saved->state.steps) + ", beyond the total of " +
                                 std::to_string(limit));
  }
  contents_ = std::move(*saved);
  resuming_ = true;
}

template <Scalar T>
Result<T> Checkpointer<T>::plan() {
  Result<T> planned = halpern::plan(oracle_, options_);
  const Vector<T>& saved = contents_.schedule;
  if (!resuming_) {
    contents_.schedule = schedule_entries(planned.schedule);
    contents_.parameters = planned.parameters;
  }
  if (saved.size() == 4 && contents_.parameters.empty()) {
    contents_.parameters = parameters_of<T>({saved[0], saved[1], saved[2], saved[3]}, uses_c(planned.method));
  }
  if (contents_.parameters == planned.parameters) return planned;
  if (contents_.parameters.size() != planned.parameters.size()) {
    refuse_checkpoint(path_, "it is from another method");
  }

  SolveOptions pinned = options_;
  pinned.method = planned.method;
  pinned.schedule = {};
  for (const auto& [name, value] : contents_.parameters) pinned.parameters[name] = to_rational(value);
  return halpern::plan(oracle_, pinned);
}

template <Scalar T>
void Checkpointer<T>::resume(Run<T>& run) {
  if (!resuming_) {
    contents_.state = run.state();
    if (options_.checkpoint) write_atomically(path_, bytes());  // a disk that is already full is better found now
    return;
  }
  try {
    run.restore(contents_.state);
  } catch (const InputError& error) {
    refuse_checkpoint(path_, error.what());
  }
  // The run will look at the later steps again.
  std::erase_if(contents_.trace, [&](const Measurement<T>& row) { return row.steps >= run.steps(); });
  for (const Measurement<T>& row : contents_.trace) {
    if (observer_.trace) observer_.trace(row);
  }
}

template <Scalar T>
void Checkpointer<T>::advance(Run<T>& run, Steps count) {
  constexpr double seconds_between_saves = 2;
  const Steps target = run.steps() + count;
  const Steps boundary = target - target % run.state_period();
  if (boundary > run.steps()) {
    run.advance(boundary - run.steps());
    if (run.steps() < boundary) return;  // it has concluded
    MethodState<T> state = run.state();
    if (all_finite(state.vectors.front())) {
      contents_.state = std::move(state);
      unsaved_ = true;
    }
  }
  run.advance(target - run.steps());
  if (since_save_.seconds() < seconds_between_saves) return;
  const std::string failure = save();
  if (!failure.empty() && !std::exchange(warned_, true) && observer_.warn)
    observer_.warn(failure + "; the run goes on");
}

template <Scalar T>
void Checkpointer<T>::record(const Measurement<T>& row) {
  if (is_look(row.steps)) contents_.trace.push_back(row);
}

template <Scalar T>
std::string Checkpointer<T>::bytes() {
  if (contents_.fingerprint.empty()) contents_.fingerprint = fingerprint(oracle_);
  return checkpoint_bytes(contents_);
}

template <Scalar T>
std::string Checkpointer<T>::save() {
  if (!unsaved_ || !options_.checkpoint) return {};
  std::string failure;
  try {
    write_atomically(path_, bytes());
    unsaved_ = false;
  } catch (const InputError& error) {
    failure = error.what();
  }
  since_save_ = {};
  return failure;
}

HALPERN_INSTANCE class Checkpointer<double>;
HALPERN_INSTANCE class Checkpointer<BigFloat>;

}  // namespace halpern::detail
