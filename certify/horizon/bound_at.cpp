#include "certify/horizon/bound_at.hpp"

#include "certify/horizon/query.hpp"
#include "certify/horizon/search.hpp"
#include "certify/own/test_claims.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/scalars/names.hpp"
#include "halpern/solve/choose_parameters.hpp"

namespace halpern {
namespace detail::horizon {
namespace {

constexpr Names<ErrorMeasure, 2> error_measure_names{
    {{ErrorMeasure::tangent, "tangent"}, {ErrorMeasure::residual, "residual"}}};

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
    if (best.mean_square) result.bound = detail::root_rounded_up(*best.mean_square, 9);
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
