#pragma once

#include "halpern/solve/make_run.hpp"

#include "halpern/solve/batched_run.hpp"
#include "halpern/solve/built_in.hpp"
#include "halpern/solve/looks.hpp"
#include "halpern/solve/watched_run.hpp"

namespace halpern {
namespace detail {

template <Scalar T>
MethodSetup<T> scheduled_setup(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule) {
  const MethodDefinition& definition = definition_of<T>(method);
  if (!is_papers(method)) require_applies(definition, oracle);
  MethodSetup<T> setup{oracle, {}, parameters_of(schedule, true)};
  const MethodInfo& info = definition.info();
  const auto is_set = [&](const Parameter& parameter) { return setup.parameters.contains(parameter.name); };
  if (info.needs_horizon || !std::ranges::all_of(info.parameters, is_set)) {
    throw InputError(info.name + " needs more than a schedule; make it from a plan");
  }
  return setup;
}

template <Scalar T>
MethodSetup<T> planned_setup(const Oracle<T>& oracle, const SolveOptions& options, const Result<T>& planned) {
  return {oracle, planned.constants, planned.parameters, step_limit(options.limits), {}, options.mu, options.rho};
}

}  // namespace detail

template <Scalar T>
std::unique_ptr<Stepper<T>> make_stepper(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule) {
  return detail::definition_of<T>(method).template code<T>().stepper(detail::scheduled_setup(method, oracle, schedule));
}

template <Scalar T>
std::unique_ptr<Run<T>> make_run(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule,
                                 const RandomKey& key, Kernel kernel) {
  return make_run(detail::definition_of<T>(method), detail::scheduled_setup(method, oracle, schedule), key, kernel);
}

template <Scalar T>
std::unique_ptr<Run<T>> make_run(const MethodDefinition& method, const MethodSetup<T>& setup, const RandomKey& key,
                                 Kernel kernel) {
  const detail::MethodCode<T>& code = method.code<T>();
  if (kernel == Kernel::tuned && code.tuned_run) {
    if (auto run = code.tuned_run(setup, key)) return run;
  }
  return std::make_unique<GenericRun<T>>(code.stepper(setup), setup.oracle, key);
}

template <Scalar T>
std::unique_ptr<Stepper<T>> make_stepper(const Oracle<T>& oracle, const SolveOptions& options,
                                         const Result<T>& planned) {
  if (options.batch != 1) throw InputError("a stepper takes one sample at a time; make a run for a batch");
  const MethodDefinition& method = detail::definition_of<T>(planned.method, options.own_method);
  return method.code<T>().stepper(detail::planned_setup(oracle, options, planned));
}

template <Scalar T>
std::unique_ptr<Run<T>> make_run(const Oracle<T>& oracle, const SolveOptions& options, const Result<T>& planned) {
  const auto method_on = [&](const Oracle<T>& used) {
    return make_run(detail::definition_of<T>(planned.method, options.own_method),
                    detail::planned_setup(used, options, planned), {options.seed, options.replica}, options.kernel);
  };
  const auto run_on = [&](const Oracle<T>& used) -> std::unique_ptr<Run<T>> {
    if (used.problem().has_operator()) return method_on(used);
    return std::make_unique<detail::WatchedRun<T>>(used, method_on);
  };
  if (options.batch == 1) return run_on(oracle);
  return std::make_unique<detail::BatchedRun<T>>(oracle, options.batch, run_on);
}

#define HALPERN_INSTANTIATE_RUN(T)                                                                                    \
  HALPERN_INSTANCE std::unique_ptr<Stepper<T>> make_stepper(Method, const Oracle<T>&, const Schedule<T>&);            \
  HALPERN_INSTANCE std::unique_ptr<Stepper<T>> make_stepper(const Oracle<T>&, const SolveOptions&, const Result<T>&); \
  HALPERN_INSTANCE std::unique_ptr<Run<T>> make_run(const Oracle<T>&, const SolveOptions&, const Result<T>&);         \
  HALPERN_INSTANCE std::unique_ptr<Run<T>> make_run(const MethodDefinition&, const MethodSetup<T>&, const RandomKey&, \
                                                    Kernel);                                                          \
  HALPERN_INSTANCE std::unique_ptr<Run<T>> make_run(Method, const Oracle<T>&, const Schedule<T>&, const RandomKey&,   \
                                                    Kernel);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_RUN)

}  // namespace halpern
