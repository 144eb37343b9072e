#include "certify/horizon/bound_at.hpp"

#include <numbers>

#include "certify/horizon/plane.hpp"
#include "certify/horizon/search.hpp"
#include "certify/own/test_claims.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/recurrence/tape.hpp"
#include "halpern/scalars/names.hpp"
#include "halpern/solve/choose_parameters.hpp"

namespace halpern {
namespace detail::horizon {
namespace {

constexpr Names<ErrorMeasure, 2> error_measure_names{
    {{ErrorMeasure::tangent, "tangent"}, {ErrorMeasure::residual, "residual"}}};

Setting setting_of(const HorizonQuery& query) {
  const StatedConstants& stated = query.constants;
  const Rational L = stated.L.value_or(1);
  Setting setting{L,
                  stated.Lambda.value_or(L),
                  stated.B.value_or(0),
                  stated.sigma.value_or(0),
                  stated.D.value_or(1),
                  query.mu,
                  query.rho,
                  query.unconstrained};
  validate(ProblemClass{L, setting.mu, setting.rho});
  require_moderate("Lambda", setting.Lambda, false);
  require_moderate("B", setting.B, true);
  require_moderate("sigma", setting.sigma, true);
  require_moderate("D", setting.D, true);
  require(setting.Lambda >= L, "Lambda", BigFloat(setting.Lambda), "at least L = " + brief(BigFloat(L)));
  return setting;
}

/// Gives the errors that a run would, and the parameters' values.
Parameters<double> checked_parameters(const Question& question) {
  const recurrence::Tape tape(*question.file);
  const Setting& known = question.setting;
  Parameters<BigFloat> given;
  for (const auto& [name, value] : question.given) given[name] = BigFloat(value);
  recurrence::Coefficients<BigFloat> values(tape.file,
                                            {BigFloat(known.L), BigFloat(known.Lambda), BigFloat(known.B),
                                             BigFloat(known.sigma), BigFloat(known.mu), BigFloat(known.rho)},
                                            given);
  tape.start.prepare(values, std::nullopt);
  for (Steps t = 0; t < question.steps; ++t) {
    throw_if_interrupted();
    tape.step.prepare(values, t);
  }
  Parameters<double> parameters;
  for (const auto& [name, value] : values.parameters()) parameters[name] = to_double(value);
  return parameters;
}

/// A method that the program cannot state under constraints may still have a run without them.
std::optional<AttainedError> attained_error(Question question) {
  std::vector<StageSketch> stages;
  try {
    unroll(question, {1}, [&](const Stage& stage) { stages.emplace_back(stage); });
  } catch (const Unprovable&) {
    if (std::exchange(question.setting.unconstrained, true)) return std::nullopt;
    return attained_error(question);
  }
  const LinearProblems problems(question.setting, question.file->shares_samples(), question.steps);
  const auto [worst, error] = worst_linear_problem(problems, stages);
  constexpr double degrees_per_radian = 180 / std::numbers::pi;
  return AttainedError{error, abs(worst.slope), arg(worst.slope) * degrees_per_radian, worst.curvature.real(), worst.B};
}

/// With nine digits.
Rational root_rounded_up(const Rational& value) {
  return parse_rational(to_string(BigFloat(root(Interval(value)).upper(), MPFR_RNDU), 9, Rounding::up));
}

/// Beyond the rounding of the run. That would take a fault in the program itself, which no check of multipliers sees.
bool contradicts(const AttainedError& attained, const Rational& bound, const Setting& setting) {
  const Rational first_error = (setting.L + setting.B) * setting.D + setting.sigma;
  return attained.error > bound.get_d() * (1 + 1e-6) + 1e-10 * first_error.get_d();
}

}  // namespace
}  // namespace detail::horizon

std::string_view name_of(ErrorMeasure measure) {
  return detail::name_in(detail::horizon::error_measure_names, measure);
}

ErrorMeasure parse_error_measure(std::string_view name) {
  return detail::value_in(detail::horizon::error_measure_names, name, "the measure");
}

HorizonBound bound_at(const MethodDefinition& method, const HorizonQuery& query) {
  using namespace detail::horizon;
  detail::require(query.steps >= 1 && query.steps <= most_horizon, "the horizon", static_cast<double>(query.steps),
                  "from 1 to 10000");
  detail::require_known_parameters(method.info(), {.parameters = query.parameters});
  const Precision precision(enclosure_bits);
  const detail::Team team(query.threads);
  const Question question{&detail::file_of(method), query.parameters, setting_of(query), query.steps,
                          query.measure == ErrorMeasure::tangent};
  const Setting& setting = question.setting;

  HorizonBound result;
  result.constants = {setting.L, setting.B, setting.sigma, setting.Lambda, setting.D};
  result.parameters = checked_parameters(question);
  result.attained = attained_error(question);
  try {
    const Attempt best = search(question, query.progress);
    result.estimate = best.estimate;
    if (best.mean_square) result.bound = root_rounded_up(*best.mean_square);
    if (best.layout.steps_per_stage < query.steps) result.steps_per_link = best.layout.steps_per_stage;
    result.shadow = best.layout.shadow;
    result.cycles = best.layout.cycles;
    if (!result.bound) result.reason = "the solver found no multipliers that pass the exact check";
  } catch (const Unprovable& error) {
    result.reason = error.what();
  }
  if (result.bound && result.attained && contradicts(*result.attained, *result.bound, setting)) {
    result.bound.reset();
    result.reason = "a problem of the class exceeds the bound that was found";
  }
  if (result.bound) result.verdict = Verdict::proved;
  return result;
}

}  // namespace halpern
