#include "requests/constants/certify_schedule_command.hpp"

#include <fmt/core.h>

#include "certify/coq/source.hpp"
#include "certify/schedule/comparison.hpp"
#include "halpern/certificates/exact_input.hpp"
#include "halpern/certificates/rounding.hpp"
#include "requests/claims_output.hpp"
#include "requests/constants/decimals.hpp"
#include "requests/method_choice.hpp"
#include "requests/method_options.hpp"
#include "requests/report/bounds_report.hpp"

namespace halpern::requests {
namespace {

using ScheduleRows = std::vector<std::vector<std::string>>;

ScheduleQuery schedule_query(const ScheduleRequest& request) {
  const StatedConstants& stated = request.stated;
  const ScheduleOptions& given = request.given;
  const Method method = request.method;
  const Rational usual_sigma = method == Method::anchored ? 0 : 1;
  return {method,
          stated.L.value_or(1),
          stated.Lambda,
          stated.B.value_or(0),
          stated.sigma.value_or(usual_sigma),
          stated.D.value_or(1),
          given.a,
          given.c,
          given.H,
          given.power};
}

/// The query, with the parameters that the search has filled in.
ScheduleQuery completed(ScheduleQuery query, const Certificate& certificate) {
  query.a = certificate.a;
  if (detail::has_estimator(query.method)) query.c = certificate.c;
  query.H = certificate.H;
  query.power = certificate.power;
  return query;
}

void describe_query(const ScheduleQuery& query, Json& object, ScheduleRows& rows) {
  const auto Lambda =
      detail::has_estimator(query.method) ? std::optional(query.Lambda.value_or(query.L)) : std::nullopt;
  object["method"] = name_of(query.method);
  object["constants"] = {{"L", json_rational(query.L)},
                         {"B", json_rational(query.B)},
                         {"sigma", json_rational(query.sigma)},
                         {"Lambda", json_rational(Lambda)},
                         {"D", json_rational(query.D)}};
  object["schedule"] = {{"a", json_rational(query.a)},
                        {"c", json_rational(query.c)},
                        {"H", json_rational(query.H)},
                        {"power", json_rational(query.power)}};
  rows.push_back({"method", std::string(name_of(query.method))});
  rows.push_back(
      {"constants",
       assignments({{"L", query.L}, {"B", query.B}, {"sigma", query.sigma}, {"Lambda", Lambda}, {"D", query.D}})});
  if (query.method == Method::adaptive) rows.push_back({"", "D is the diameter of the domain"});
  rows.push_back({"schedule", assignments({{"a", query.a}, {"c", query.c}, {"H", query.H}, {"power", query.power}})});
}

void describe_bound(const Certificate& certificate, Json& object, ScheduleRows& rows) {
  object["constant"] = json_rational(certificate.constant, Rounding::up);
  object["rate"] = json_rational(certificate.rate(), Rounding::down);
  object["attained_constant"] = nullptr;
  rows.push_back({"bound", fmt::format("rms residual <= {} / t^{} for every t >= 1",
                                       short_decimal(certificate.constant, 5, Rounding::up),
                                       short_decimal(certificate.rate(), 6, Rounding::down))});
  if (certificate.method == Method::adaptive) return;  // the problems in the plane are unbounded
  const AttainedConstant attained = attained_constant(certificate);
  object["attained_constant"] = json_rational(attained.constant, Rounding::down);
  if (attained.constant == 0) return;
  rows.push_back(
      {"attained", fmt::format("{} at t = {}, by G = {} times a plane rotation through {} degrees, with B = {}",
                               short_decimal(attained.constant, 4, Rounding::down), attained.t,
                               short_decimal(attained.gain, 4), attained.degrees, short_decimal(attained.B, 4))});
  rows.push_back({"", fmt::format("so no proof for this schedule can be more than {} times sharper",
                                  short_decimal(certificate.constant / attained.constant, 3, Rounding::up))});
}

void describe_every_distance(const detail::DistanceParts& parts, Json& object, ScheduleRows& rows) {
  object["constant_at_zero"] = json_rational(parts.at_zero.constant, Rounding::up);
  object["constant_per_distance"] = json_rational(parts.per_distance.constant, Rounding::up);
  rows.push_back({"every D", fmt::format("rms residual <= ({} + {} D) / t^{}",
                                         short_decimal(parts.at_zero.constant, 5, Rounding::up),
                                         short_decimal(parts.per_distance.constant, 5, Rounding::up),
                                         short_decimal(parts.at_zero.rate(), 6, Rounding::down))});
}

void describe_rounding(const Certificate& certificate, const ScheduleRequest& request, Json& object,
                       ScheduleRows& rows) {
  constexpr Index usual_variables = 100;
  const Steps steps = request.steps.value();
  const detail::RunSize size{request.variables.value_or(usual_variables), request.scale.value_or(certificate.D),
                             certificate.D};
  const auto [budget, reason] = detail::rounding_budget(certificate, steps, size);
  Json& rounding = object["rounding"] = {
      {"steps", steps},  {"bits", nullptr},      {"variables", size.variables}, {"scale", json_rational(size.point)},
      {"term", nullptr}, {"step_error", nullptr}};
  if (!budget) {
    rounding["reason"] = reason;
    rows.push_back({"rounding", "unknown: " + reason});
    return;
  }
  const Rational term = to_rational(budget->term);
  const Rational delta = to_rational(budget->largest_error);
  rounding.update({{"bits", budget->bits},
                   {"term", json_rational(term, Rounding::up)},
                   {"step_error", json_rational(delta, Rounding::down)}});
  rows.push_back(
      {"rounding", fmt::format("an error of delta a step adds {} delta at t = {}: under 1% of the bound if delta <= {}",
                               short_decimal(term, 3, Rounding::up), steps, short_decimal(delta, 2, Rounding::down))});
  rows.push_back({"precision",
                  fmt::format("{} bits keep it there, for {} variables and |z| <= {} (derived and tested, not proved)",
                              budget->bits, size.variables, short_decimal(size.point, 3, Rounding::up))});
}

void validate_schedule_request(const ScheduleRequest& request) {
  if (request.every_distance && request.method == Method::adaptive) {
    throw InputError("--every-D is not for adaptive, whose bound rests on the diameter of the domain");
  }
  if ((request.variables || request.scale) && !request.steps) {
    throw InputError("--variables and --scale describe a run for --steps, which is not given");
  }
  if (request.scale) detail::require_not_negative("the scale", *request.scale);
}

}  // namespace

Reply run(const ScheduleRequest& request, Host& host) {
  validate_schedule_request(request);
  const ScheduleQuery query = schedule_query(request);
  Certification result = certify_schedule(query);
  detail::DistancePartsOrReason every_distance;
  if (result.certificate && request.every_distance) {
    every_distance = detail::certify_every_distance(completed(query, *result.certificate));
    if (!every_distance.parts) result = every_distance.failure;
  }
  const std::optional<Certificate>& certificate = result.certificate;
  const Verdict verdict = certificate ? Verdict::proved : Verdict::undecided;

  Json object{{"verdict", name_of(verdict)}};
  ScheduleRows rows;
  describe_query(certificate ? completed(query, *certificate) : query, object, rows);
  if (certificate) {
    describe_bound(*certificate, object, rows);
    if (every_distance.parts) describe_every_distance(*every_distance.parts, object, rows);
    if (request.steps) describe_rounding(*certificate, request, object, rows);
  } else {
    object.update({{"constant", nullptr},
                   {"rate", nullptr},
                   {"attained_constant", nullptr},
                   {"failed_condition", result.failed_rule},
                   {"reason", result.reason}});
    rows.push_back({"fails", result.failed_rule + ": " + result.reason});
    if (request.steps) object["rounding"] = nullptr;
  }
  const std::optional<double> paper = paper_constant(query);
  object["paper_constant"] = json_number(paper);
  if (paper) {
    rows.push_back({"paper", fmt::format("{} / t^{}, with the paper's own schedule", to_string(*paper, 6, Rounding::up),
                                         query.method == Method::storm ? "0.5" : "0.25")});
  }
  rows.push_back({"verdict", certificate ? "proved" : "undecided (no bound is proved, and none is refuted)"});
  Reply reply{object, aligned(rows), exit_status(verdict)};
  std::vector<PowerBound> bounds;
  if (certificate && object["constant"].is_number())
    bounds.push_back({"certified", object["constant"], object["rate"]});
  if (paper) bounds.push_back({"the paper's", *paper, query.method == Method::storm ? 0.5 : 0.25});
  if (request.report) reply.report = bounds_report(reply.summary, bounds);
  if (request.coq) {
    if (certificate) {
      reply.files["--coq"] =
          every_distance.parts ? detail::coq_source(*every_distance.parts) : coq_source(*certificate);
    } else {
      host.tell("there is no certificate, so " + *request.coq + " was not written");
    }
  }
  return reply;
}

Command certify_schedule_command() {
  const auto request = std::make_shared<ScheduleRequest>();
  const Options own{
      {"--method", "NAME", "single-call (the default), storm, anchored, or adaptive with D as the diameter",
       built_in_method_field(request->method)},
      {"--every-D", "", "Also bound the constant by K0 + K1 D, for every D; --coq then proves that bound",
       request->every_distance},
      {"--steps",
       "T",
       "Also report the bits that keep rounding under 1% of the bound at step T",
       {request->steps, 1, most_steps}},
      {"--variables", "N", "For --steps: the length of z (default 100)", {request->variables, 1, most_steps}},
      {"--scale", "X", "For --steps: a bound on the norm of the iterates (default D)", request->scale},
      {"--coq", "FILE", "Write a Coq file that proves the bound, for halpern check", request->coq}};
  return {"certify schedule", "The best provable constant, and the schedule that has it",
          "halpern certify schedule --method storm --L 1 --Lambda 5 --B 7 --sigma 2 --D 1\n\n"
          "Unless given, L, sigma and D are 1, B is 0 and Lambda is L. What is not given of a, c, H and the power is "
          "optimised.",
          join({own, constant_options(request->stated), parameter_options(request->given),
                output_options(request->report)}),
          running(request)};
}

}  // namespace halpern::requests
