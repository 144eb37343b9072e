#pragma once

#include "halpern/solve/plan.hpp"

#include "halpern/linear/rounding_up.hpp"
#include "halpern/problems/batch.hpp"
#include "halpern/solve/built_in.hpp"
#include "halpern/solve/choose_parameters.hpp"
#include "halpern/solve/file_guarantee.hpp"
#include "halpern/solve/make_run.hpp"
#include "halpern/solve/start.hpp"

namespace halpern {
namespace detail {

template <Scalar T>
bool is_exact(const Oracle<T>& oracle) {
  return oracle.name() == name_of(OracleKind::exact);
}

/// A stated constant is an upper bound, so it is rounded up.
template <Scalar T>
T stated_value(std::string_view name, const Rational& stated) {
  T value = from_rational<T>(stated, Rounding::up);
  require(stated >= 0 && isfinite(value), name, from_rational<T>(stated), "finite and at least 0");
  return value;
}

template <Scalar T>
Constants<T> with_stated(Constants<T> constants, const StatedConstants& stated) {
  // A stated L = 0 says that G is constant, and then the problem's own positive L is valid too.
  if (stated.L && *stated.L != 0) constants.L = stated_value<T>("L", *stated.L);
  if (stated.B) constants.B = stated_value<T>("B", *stated.B);
  if (stated.sigma) constants.sigma = stated_value<T>("sigma", *stated.sigma);
  if (stated.Lambda) {
    constants.Lambda = stated_value<T>("Lambda", *stated.Lambda);
    // Λ is a Lipschitz constant of G too (Jensen), and may be a better one than the computed bound.
    if (!stated.L && *constants.Lambda > 0) constants.L = std::min(constants.L, *constants.Lambda);
    require(!stated.L || *stated.Lambda >= *stated.L, "Lambda", *constants.Lambda,
            "at least L = " + brief(constants.L));
  }
  if (constants.Lambda) constants.Lambda = std::max(*constants.Lambda, constants.L);
  return constants;
}

inline bool names_schedule(const SolveOptions& options) {
  return options.schedule.kind || !given_parameters(options).empty();
}

/// Whether the options lead to `restarted`, given an exact oracle.
inline bool asks_for_restarted(const SolveOptions& options) {
  return options.method == Method::restarted || (options.method == Method::automatic && !options.own_method &&
                                                 options.noise == 0 && options.batch == 1 && !names_schedule(options));
}

template <Scalar T>
Method choose_method(const Oracle<T>& oracle, bool has_Lambda, const SolveOptions& options) {
  const std::string oracle_name = "the '" + std::string(oracle.name()) + "' oracle";
  Method method = options.method;
  if (options.own_method && (method == Method::automatic || method == Method::own)) return Method::own;
  if (options.own_method)
    throw InputError("the options have both own_method and the method " + std::string(name_of(method)));
  if (method == Method::own) throw InputError("the method is 'own', but the options have no own_method");
  if (!oracle.problem().has_operator()) {
    if (method == Method::automatic || method == Method::adaptive) return Method::adaptive;
    const bool samples = method != Method::restarted && method != Method::anchored;
    if (samples && given_parameters(options).contains("H")) return method;
    throw InputError(std::string(name_of(method)) +
                     (samples ? " needs H or the constants" : " needs the exact operator") +
                     ", but the problem is known only by samples; adaptive needs nothing");
  }
  if (asks_for_restarted(options) && is_exact(oracle)) method = Method::restarted;
  if (method == Method::automatic) method = has_Lambda ? Method::storm : Method::single_call;
  if (method == Method::storm && !has_Lambda) {
    throw InputError("storm cannot use " + oracle_name + ", which has no mean-square Lipschitz constant Lambda; " +
                     "single-call can");
  }
  if ((method == Method::anchored || method == Method::restarted) && !is_exact(oracle)) {
    throw InputError(std::string(name_of(method)) + " needs the exact operator and cannot use " + oracle_name +
                     "; single-call can");
  }
  if ((method == Method::anchored || method == Method::restarted) && options.batch != 1) {
    throw InputError(std::string(name_of(method)) + " takes no samples, and so no batch");
  }
  if (method == Method::restarted && names_schedule(options)) {
    throw InputError("restarted chooses its own steps, and takes no schedule, a, c, H or power");
  }
  return method;
}

/// Corollary D.2 at ρ = 1/L, where both ‖z₀ − u‖ and ‖z − z₀‖ are at most the domain's reach from z₀.
template <Scalar T>
std::optional<Guarantee::GapFactors> gap_factors(const Problem<T>& problem, const T& L) {
  const std::optional<T> reach = problem.regularizer().farthest_distance(view(problem.start()));
  if (!reach || !problem.regularizer().is_indicator()) return std::nullopt;
  const T linear = 3 * *reach + norm(problem(problem.start())) / L;
  const Guarantee::GapFactors factors{to_double(rounded_up(linear, problem.size())),
                                      to_double(rounded_up<T>(1 / L, 1))};
  const bool representable = isfinite(factors.linear + factors.quadratic) && factors.quadratic > 0;
  return representable ? std::optional(factors) : std::nullopt;
}

}  // namespace detail

template <Scalar T>
std::unique_ptr<Oracle<T>> make_oracle(const Problem<T>& problem, const SolveOptions& options) {
  if (options.own_method && !options.own_method->info().draws_samples) {
    const MethodInfo& info = options.own_method->info();
    if (options.noise != 0 || options.batch != 1)
      throw InputError(info.name + " takes no samples, and so no noise or batch");
    if (problem.has_operator()) return problem.oracle(OracleKind::exact);
  }
  const bool wants_exact = options.method == Method::anchored || detail::asks_for_restarted(options);
  const bool samples = !problem.has_operator() || (!wants_exact && problem.has_oracle(OracleKind::uniform));
  const OracleKind kind = options.oracle.value_or(samples ? OracleKind::uniform : OracleKind::exact);
  return with_noise(problem.oracle(kind), from_rational<T>(options.noise));
}

template <Scalar T>
Result<T> plan(const Oracle<T>& oracle, const SolveOptions& options) {
  if (options.start) return detail::from_start(oracle, options, plan<T>);
  const Problem<T>& problem = oracle.problem();
  const StatedConstants& stated = options.constants;
  const bool states_constants = stated.L || stated.B || stated.sigma || stated.Lambda || stated.D;
  if (states_constants && !problem.has_operator())
    throw InputError("a problem that is known only by samples takes no constants");
  const Constants<T> computed = problem.has_operator() ? oracle.constants() : Constants<T>{};
  const detail::BatchOracle<T> batches(oracle, options.batch);

  Result<T> result;
  result.oracle = oracle.name();
  result.method = detail::choose_method(oracle, computed.Lambda.has_value(), options);
  result.constants = detail::batch_constants(detail::with_stated(computed, stated), options.batch);
  result.distance = stated.D ? detail::stated_value<T>("D", *stated.D) : problem.distance_bound();
  const T mu = from_rational<T>(options.mu, Rounding::down);
  detail::require(options.mu >= 0 && (!problem.has_operator() || mu <= result.constants.L), "mu", mu,
                  problem.has_operator() ? "from 0 to L = " + detail::brief(result.constants.L) : "at least 0");
  if (result.method == Method::restarted) {
    result.why_no_guarantee = "restarted measures its error and promises no rate";
    return result;
  }
  const MethodDefinition& method = detail::definition_of<T>(result.method, options.own_method);
  detail::require_known_parameters(method.info(), options);
  const bool adaptive = result.method == Method::adaptive;
  if (method.info().file && options.schedule.kind == ScheduleKind::certified) {
    detail::require_applies(method, batches.or_single());
    const detail::FileRate proved = detail::prove_file_rate(problem, options, result);
    SolveOptions chosen = options;
    chosen.schedule = {};
    chosen.parameters = proved.guarantee ? proved.parameters : detail::given_parameters(options);
    result.parameters = detail::choose_parameters(method, batches.or_single(), result.constants, chosen).parameters;
    if (!result.guarantee) return result;
    if (proved.bounds_gap) result.guarantee->gap_factors = detail::gap_factors(problem, result.constants.L);
    result.guarantee->uses_stated_constants = states_constants || options.mu != 0 || options.rho != 0;
    return result;
  }
  const bool has_theory = detail::is_papers(result.method) && (problem.has_operator() || options.schedule.kind);
  if (!has_theory && !(adaptive && options.schedule.kind == ScheduleKind::certified)) {
    const MethodSetup<T> setup = detail::choose_parameters(method, batches.or_single(), result.constants, options);
    result.parameters = setup.parameters;
    if (!method.info().file) result.schedule = setup.schedule();  // a file may mean anything by those names
    result.why_no_guarantee =
        is_baseline(result.method) ? "it is a baseline, for comparison" : "no rate is proved for " + method.info().name;
    if (method.info().file) result.why_no_guarantee = "it is a method file; the certified schedule can prove one";
    if (detail::is_papers(result.method)) result.why_no_guarantee = "the problem is known only by samples";
    if (adaptive) result.why_no_guarantee += " without the certified schedule";
    return result;
  }

  auto chosen = detail::choose_schedule(result.method, batches.or_single(), result.constants, result.distance,
                                        detail::with_parameters_in_schedule(options));
  result.parameters = detail::parameters_of(chosen.schedule, detail::uses_c(result.method));
  result.schedule = std::move(chosen.schedule);
  result.guarantee = std::move(chosen.guarantee);
  result.why_no_guarantee = std::move(chosen.why_no_guarantee);
  if (options.rho < 0) {
    result.guarantee.reset();
    result.why_no_guarantee = "it needs a monotone operator, but rho is negative";
  }
  if (result.guarantee) {
    result.guarantee->gap_factors = detail::gap_factors(problem, result.constants.L);
    result.guarantee->uses_stated_constants = states_constants;
  }
  return result;
}

#define HALPERN_INSTANTIATE_PLAN(T)                                                                \
  HALPERN_INSTANCE std::unique_ptr<Oracle<T>> make_oracle(const Problem<T>&, const SolveOptions&); \
  HALPERN_INSTANCE Result<T> plan(const Oracle<T>&, const SolveOptions&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_PLAN)

}  // namespace halpern
