#include "requests/constants/method_question.hpp"

#include <fmt/core.h>

#include "certify/own/test_claims.hpp"
#include "halpern/recurrence/recurrence.hpp"
#include "requests/constants/decimals.hpp"

namespace halpern::requests {
namespace {

std::string operator_class(const RateQuery& query) {
  std::string kind = query.mu > 0 ? "mu-strongly monotone" : query.rho == 0 ? "monotone" : "";
  if (query.rho > 0 || (query.rho < 0 && query.mu == 0)) kind += kind.empty() ? "rho-comonotone" : ", rho-comonotone";
  return kind;
}

}  // namespace

MethodQuestion::MethodQuestion(const MethodDefinition& method, const RateQuery& query, const StatedConstants& all,
                               ErrorMeasure measure, Host& host)
    : method_(method), query_(query), assumed_(all), measure_(measure), samples_(method.info().draws_samples) {
  if (!samples_ && (*all.B > 0 || *all.sigma > 0))
    host.tell(method.info().name + " draws no sample, so the bound is for the exact operator, without noise");
  if (!samples_) assumed_.B = assumed_.sigma = std::nullopt;
  if (!detail::file_of(method).shares_samples()) assumed_.Lambda = std::nullopt;
}

void MethodQuestion::describe(const Parameters<double>& parameters, Json& object, BoundRows& rows) const {
  const auto& [L, B, sigma, Lambda, D] = assumed_;
  object.update({{"method", method_.info().name},
                 {"method_text", detail::file_of(method_).text},
                 {"parameters", parameters},
                 {"constants",
                  {{"L", json_rational(L)},
                   {"B", json_rational(B)},
                   {"sigma", json_rational(sigma)},
                   {"Lambda", json_rational(Lambda)},
                   {"D", json_rational(D)},
                   {"mu", json_rational(query_.mu, Rounding::nearest)},
                   {"rho", json_rational(query_.rho, Rounding::nearest)}}},
                 {"unconstrained", query_.unconstrained},
                 {"measure", name_of(measure_)}});

  std::string values;
  for (const Parameter& parameter : method_.info().parameters)
    values +=
        (values.empty() ? ", with " : ", ") + parameter.name + " = " + to_string(parameters.at(parameter.name), 6);
  const auto unless_zero = [](const Rational& value) { return value == 0 ? std::nullopt : std::optional(value); };
  rows.push_back({"method", method_.info().name + values});
  rows.push_back({"constants", assignments({{"L", L},
                                            {"B", B},
                                            {"sigma", sigma},
                                            {"Lambda", Lambda},
                                            {"D", D},
                                            {"mu", unless_zero(query_.mu)},
                                            {"rho", unless_zero(query_.rho)}})});
  rows.push_back({"assumes", fmt::format("G is {} and L-Lipschitz, r is {}, and a solution is within D of the start",
                                         operator_class(query_), query_.unconstrained ? "0" : "closed and convex")});
  if (samples_) rows.push_back({"", "samples are unbiased, and their constants hold wherever the method takes one"});
}

std::string MethodQuestion::error_name() const {
  return std::string(samples_ ? "rms " : "") + (measure_ == ErrorMeasure::tangent ? "tangent residual" : "residual");
}

std::string MethodQuestion::problem_text(const AttainedError& problem) const {
  std::string text = fmt::format("G = {} times a plane rotation through {} degrees", to_string(problem.gain, 6),
                                 to_string(problem.degrees, 6));
  text += problem.curvature > 0 ? fmt::format(", r = {} |z|^2 / 2", to_string(problem.curvature, 6)) : ", r = 0";
  if (!samples_) return text;
  if (problem.B > 0) text += fmt::format(", noise +-{} (z - z0)", to_string(problem.B, 6));
  if (*assumed_.sigma > 0) text += problem.B > 0 ? " +- sigma" : ", noise +- sigma";
  return text;
}

Json MethodQuestion::problem_json(const AttainedError& problem) const {
  return {{"description", problem_text(problem)},
          {"gain", problem.gain},
          {"degrees", problem.degrees},
          {"curvature", problem.curvature},
          {"B", samples_ ? problem.B : 0.0}};
}

Page MethodQuestion::page(const std::string& summary, const std::optional<Plot>& plot) const {
  Page page("halpern certify method: " + method_.info().name);
  page.verbatim(summary);
  if (plot) page.plot(*plot);
  page.heading("The method");
  page.verbatim(detail::file_of(method_).text);
  return page;
}

Json json_attained(double value) {
  if (!isfinite(value)) return {};
  return json_rational(parse_rational(short_decimal(to_rational(value), 9, Rounding::down)), Rounding::down);
}

}  // namespace halpern::requests
