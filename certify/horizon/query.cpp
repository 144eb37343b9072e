#include "certify/horizon/query.hpp"

#include <numbers>

#include "certify/campaign/problem_class.hpp"
#include "certify/horizon/plane.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/recurrence/tape.hpp"

namespace halpern::detail::horizon {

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

bool contradicts(const AttainedError& attained, const Rational& bound, const Setting& setting) {
  const Rational first_error = (setting.L + setting.B) * setting.D + setting.sigma;
  return attained.error > bound.get_d() * (1 + 1e-6) + 1e-10 * first_error.get_d();
}

}  // namespace halpern::detail::horizon
