#pragma once

#include "halpern/solve/choose_parameters.hpp"

#include "halpern/solve/built_in.hpp"
#include "halpern/solve/looks.hpp"
#include "halpern/solve/tuned_schedule.hpp"

namespace halpern::detail {

template <Scalar T>
MethodSetup<T> choose_parameters(const MethodDefinition& method, const Oracle<T>& oracle, const Constants<T>& constants,
                                 const SolveOptions& options) {
  const MethodInfo& info = method.info();
  const MethodCode<T>& code = method.code<T>();
  const std::optional<ScheduleKind>& kind = options.schedule.kind;
  if (kind && kind != ScheduleKind::tuned) {
    throw InputError(info.name + (is_baseline(options.method) ? " is a baseline, and" : "") + " has no '" +
                     std::string(name_of(*kind)) + "' schedule; it can be 'tuned'" +
                     (info.file ? " or 'certified'" : ""));
  }
  require_applies(method, oracle);
  if (info.needs_horizon && !options.limits.steps && (options.limits.seconds || options.limits.tolerance)) {
    throw InputError(info.name + " needs a horizon: give the number of steps");
  }

  MethodSetup<T> setup{oracle, constants, {}, step_limit(options.limits), {}, options.mu, options.rho};
  for (const Parameter& parameter : info.parameters)
    setup.parameters[parameter.name] = from_rational<T>(parameter.value);
  Parameters<T> given;
  for (const auto& [name, value] : given_parameters(options)) given[name] = from_rational<T>(value);
  if (code.choose_defaults) code.choose_defaults(setup, given);
  for (const auto& [name, value] : given) setup.parameters[name] = value;
  code.stepper(setup);  // its constructor judges the values
  if (kind) setup.parameters = tuned_parameters(method, setup, options);
  return setup;
}

#define HALPERN_INSTANTIATE_PARAMETERS(T)                                                                           \
  HALPERN_INSTANCE MethodSetup<T> choose_parameters(const MethodDefinition&, const Oracle<T>&, const Constants<T>&, \
                                                    const SolveOptions&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_PARAMETERS)

}  // namespace halpern::detail
