#pragma once

#include "halpern/baselines/baseline.hpp"
#include "halpern/kernels/kernel_source.hpp"
#include "halpern/methods/anchored.hpp"
#include "halpern/methods/single_call.hpp"
#include "halpern/methods/storm.hpp"

/// The paper's methods as entries of the table. choose_schedule gives their parameters' values.
namespace halpern::detail {

template <class Class, Scalar T>
std::unique_ptr<Stepper<T>> scheduled_stepper(const MethodSetup<T>& setup) {
  return std::make_unique<Class>(setup.oracle, *setup.schedule());
}

template <bool storm, Scalar T>
std::unique_ptr<Run<T>> paper_kernel(const MethodSetup<T>& setup, const RandomKey& key) {
  const KernelSource<T>* source = setup.oracle.kernels();
  return source ? source->tuned_run({*setup.schedule(), storm, key}) : nullptr;
}

template <Scalar T>
MethodDefinition single_call_definition() {
  return {{.name = "single-call",
           .parameters = schedule_parameters(2, 0, 1, Rational(3, 4)),
           .calls_per_step = 1,
           .directions = {"H", "a", "a/H"}},
          MethodCode<T>{.stepper = scheduled_stepper<SingleCall<T>, T>, .tuned_run = paper_kernel<false, T>}};
}

template <Scalar T>
MethodDefinition storm_definition() {
  const auto why_not = [](const Oracle<T>& oracle) -> std::string {
    return !oracle.problem().has_operator() || oracle.constants().Lambda
               ? ""
               : "needs a mean-square Lipschitz constant Lambda";
  };
  return {
      {.name = "storm",
       .parameters = schedule_parameters(1, 1, 1, Rational(1, 2)),
       .calls_per_step = 2,
       .directions = {"H", "a", "a/H", "c"}},
      MethodCode<T>{.stepper = scheduled_stepper<Storm<T>, T>, .why_not = why_not, .tuned_run = paper_kernel<true, T>}};
}

template <Scalar T>
MethodDefinition anchored_definition() {
  const auto stepper = [](const MethodSetup<T>& setup) -> std::unique_ptr<Stepper<T>> {
    return std::make_unique<Anchored<T>>(setup.oracle.problem(), *setup.schedule());
  };
  return {{.name = "anchored",
           .parameters = schedule_parameters(2, 0, 1, Rational(3, 4)),
           .calls_per_step = 1,
           .draws_samples = false},
          MethodCode<T>{.stepper = stepper}};
}

}  // namespace halpern::detail
