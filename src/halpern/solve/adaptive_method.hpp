#pragma once

#include "halpern/kernels/kernel_source.hpp"
#include "halpern/methods/adaptive.hpp"
#include "halpern/methods/definition.hpp"

namespace halpern::detail {

/// `adaptive` as an entry of the table. It has nothing to tune, and H = 0 stands for the estimated ones.
template <Scalar T>
MethodDefinition adaptive_definition() {
  MethodCode<T> code;
  code.stepper = [](const MethodSetup<T>& setup) -> std::unique_ptr<Stepper<T>> {
    return std::make_unique<Adaptive<T>>(setup.oracle, *setup.schedule());
  };
  code.why_not = [](const Oracle<T>& oracle) -> std::string {
    if (!oracle.name().starts_with(name_of(OracleKind::played))) return "";
    return "cannot use the 'played' oracle, whose sample depends on the point; single-call can";
  };
  code.tuned_run = [](const MethodSetup<T>& setup, const RandomKey& key) -> std::unique_ptr<Run<T>> {
    const KernelSource<T>* source = setup.oracle.kernels();
    return source ? source->tuned_run({*setup.schedule(), true, key, true, setup.oracle.overshoots()}) : nullptr;
  };
  const Schedule<double> defaults = adaptive_schedule<double>();
  const auto fixed = [](const char* name, double value) { return Parameter{name, Rational(value), Tuning::fixed}; };
  return {{.name = "adaptive",
           .parameters = {fixed("a", defaults.a), fixed("c", defaults.c), fixed("H", defaults.H),
                          fixed("power", defaults.power)},
           .calls_per_step = 2},
          code};
}

}  // namespace halpern::detail
