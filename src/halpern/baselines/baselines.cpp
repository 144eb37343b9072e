#include "halpern/baselines/baselines.hpp"

#include "halpern/baselines/anchoring.hpp"
#include "halpern/baselines/classical.hpp"
#include "halpern/baselines/regularized.hpp"
#include "halpern/solve/tuned_schedule.hpp"

namespace halpern::detail {
namespace {

ExactSchedule first_guess(Method method, const Rational& H) {
  switch (method) {
    case Method::rg:
    case Method::rog:
    case Method::ps_ogda:
      return {1, Rational(1, 16), H, Rational(3, 5)};
    case Method::goma:
      return {2, 0, H, Rational(3, 4)};
    case Method::gabp:
      return {4096, Rational(1, 4096), 256 * H, 0};
    default:
      return {1, 0, H, Rational(1, 2)};
  }
}

}  // namespace

template <Scalar T>
bool baseline_applies(Method method, const Problem<T>& problem) {
  if (method != Method::goma) return true;
  const std::optional<Bounds<T>> box = problem.regularizer().bounds();
  const auto infinite = [](const T& side) { return isinf(side); };
  return box && std::ranges::all_of(view(box->lower), infinite) && std::ranges::all_of(view(box->upper), infinite);
}

template <Scalar T>
std::unique_ptr<Stepper<T>> make_baseline(Method method, const Oracle<T>& oracle, const Schedule<T>& schedule) {
  if (!baseline_applies(method, oracle.problem())) throw InputError("goma is for problems without constraints");
  switch (method) {
    case Method::rg:
      return std::make_unique<RegularizedGradient<T>>(oracle, schedule);
    case Method::rog:
      return std::make_unique<RegularizedOptimistic<T>>(oracle, schedule);
    case Method::ps_ogda:
      return std::make_unique<PerturbedOptimistic<T>>(oracle, schedule);
    case Method::goma:
      return std::make_unique<Goma<T>>(oracle, schedule);
    case Method::gabp:
      return std::make_unique<Gabp<T>>(oracle, schedule);
    default:
      const typename Classical<T>::Form form{
          .extragradient = method == Method::extragradient || method == Method::extragradient_average,
          .averaged = method == Method::sgda_average || method == Method::extragradient_average};
      return std::make_unique<Classical<T>>(oracle, schedule, form);
  }
}

template <Scalar T>
Schedule<T> baseline_schedule(Method method, const Oracle<T>& oracle, const Constants<T>& constants,
                              const SolveOptions& options) {
  const ScheduleOptions& given = options.schedule;
  if (given.kind && given.kind != ScheduleKind::tuned) {
    throw InputError(std::string(name_of(method)) + " is a baseline, and has no '" + std::string(name_of(*given.kind)) +
                     "' schedule; it can be 'tuned'");
  }
  const ExactSchedule guess = first_guess(method, to_rational(hypot(constants.L, sqrt(T(2)) * constants.B)));
  const ExactSchedule exact{given.a.value_or(guess.a), given.c.value_or(guess.c), given.H.value_or(guess.H),
                            given.power.value_or(guess.power)};
  return at_precision<T>(given.kind ? tuned_schedule(method, oracle, exact, options) : exact);
}

#define HALPERN_INSTANTIATE_BASELINES(T)                                                            \
  template bool baseline_applies(Method, const Problem<T>&);                                        \
  template std::unique_ptr<Stepper<T>> make_baseline(Method, const Oracle<T>&, const Schedule<T>&); \
  template Schedule<T> baseline_schedule(Method, const Oracle<T>&, const Constants<T>&, const SolveOptions&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_BASELINES)

}  // namespace halpern::detail
