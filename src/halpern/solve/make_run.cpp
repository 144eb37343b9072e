#include "halpern/solve/make_run.hpp"

#include "halpern/baselines/baselines.hpp"
#include "halpern/kernels/tuned_run.hpp"
#include "halpern/methods/anchored.hpp"
#include "halpern/methods/single_call.hpp"
#include "halpern/methods/storm.hpp"

namespace halpern {

template <Scalar T>
std::unique_ptr<Stepper<T>> make_stepper(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule) {
  if (is_baseline(method)) return detail::make_baseline(method, oracle, schedule);
  switch (method) {
    case Method::single_call:
      return std::make_unique<SingleCall<T>>(oracle, schedule);
    case Method::storm:
      return std::make_unique<Storm<T>>(oracle, schedule);
    case Method::anchored:
      return std::make_unique<Anchored<T>>(oracle.problem(), schedule);
    default:
      throw InputError("'" + std::string(name_of(method)) + "' has no stepper of its own; call solve");
  }
}

template <Scalar T>
std::unique_ptr<Run<T>> make_run(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule,
                                 const RandomKey& key, Kernel kernel) {
  if (kernel == Kernel::tuned) {
    if (auto run = detail::tuned_run(method, oracle, schedule, key)) return run;
  }
  return std::make_unique<GenericRun<T>>(make_stepper(method, oracle, schedule), oracle, key);
}

#define HALPERN_INSTANTIATE_RUN(T)                                                                 \
  template std::unique_ptr<Stepper<T>> make_stepper(Method, const Oracle<T>&, const Schedule<T>&); \
  template std::unique_ptr<Run<T>> make_run(Method, const Oracle<T>&, const Schedule<T>&, const RandomKey&, Kernel);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_RUN)

}  // namespace halpern
