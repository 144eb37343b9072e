#include "requests/constants/certify_method_command.hpp"

#include <fmt/core.h>

#include "certify/own/test_claims.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/recurrence/recurrence.hpp"
#include "halpern/solve/choose_parameters.hpp"
#include "halpern/solve/driver.hpp"
#include "requests/claims_output.hpp"
#include "requests/constants/decimals.hpp"
#include "requests/method_choice.hpp"
#include "requests/method_options.hpp"

namespace halpern::requests {
namespace {

using BoundRows = std::vector<std::vector<std::string>>;

/// A bound rests only on the constants of what the method uses.
struct AssumedConstants {
  AssumedConstants(const detail::recurrence::Recurrence& file, const StatedConstants& all)
      : stated(all), samples(file.runs(detail::recurrence::Op::sample)) {
    if (!samples) stated.B = stated.sigma = std::nullopt;
    if (!file.shares_samples()) stated.Lambda = std::nullopt;
  }

  StatedConstants stated;
  bool samples;
};

std::string operator_class(const HorizonQuery& query) {
  std::string kind = query.mu > 0 ? "mu-strongly monotone" : query.rho == 0 ? "monotone" : "";
  if (query.rho > 0 || (query.rho < 0 && query.mu == 0)) kind += kind.empty() ? "rho-comonotone" : ", rho-comonotone";
  return kind;
}

void describe_question(const MethodDefinition& method, const HorizonQuery& query, const HorizonBound& found,
                       const AssumedConstants& assumed, Json& object, BoundRows& rows) {
  const auto& [L, B, sigma, Lambda, D] = assumed.stated;
  object.update({{"method", method.info().name},
                 {"method_text", detail::file_of(method).text},
                 {"parameters", found.parameters},
                 {"constants",
                  {{"L", json_rational(L)},
                   {"B", json_rational(B)},
                   {"sigma", json_rational(sigma)},
                   {"Lambda", json_rational(Lambda)},
                   {"D", json_rational(D)},
                   {"mu", json_rational(query.mu, Rounding::nearest)},
                   {"rho", json_rational(query.rho, Rounding::nearest)}}},
                 {"unconstrained", query.unconstrained},
                 {"at", query.steps},
                 {"measure", name_of(query.measure)}});

  std::string values;
  for (const Parameter& parameter : method.info().parameters) {
    values += (values.empty() ? ", with " : ", ") + parameter.name + " = " +
              to_string(found.parameters.at(parameter.name), 6);
  }
  const auto unless_zero = [](const Rational& value) { return value == 0 ? std::nullopt : std::optional(value); };
  rows.push_back({"method", method.info().name + values});
  rows.push_back({"constants", assignments({{"L", L},
                                            {"B", B},
                                            {"sigma", sigma},
                                            {"Lambda", Lambda},
                                            {"D", D},
                                            {"mu", unless_zero(query.mu)},
                                            {"rho", unless_zero(query.rho)}})});
  rows.push_back({"assumes", fmt::format("G is {} and L-Lipschitz, r is {}, and a solution is within D of the start",
                                         operator_class(query), query.unconstrained ? "0" : "closed and convex")});
  if (assumed.samples)
    rows.push_back({"", "samples are unbiased, and their constants hold wherever the method takes one"});
}

std::string linear_problem_text(const AttainedError& problem, const AssumedConstants& assumed) {
  std::string text = fmt::format("G = {} times a plane rotation through {} degrees", to_string(problem.gain, 6),
                                 to_string(problem.degrees, 6));
  text += problem.curvature > 0 ? fmt::format(", r = {} |z|^2 / 2", to_string(problem.curvature, 6)) : ", r = 0";
  if (!assumed.samples) return text;
  if (problem.B > 0) text += fmt::format(", noise +-{} (z - z0)", to_string(problem.B, 6));
  if (*assumed.stated.sigma > 0) text += problem.B > 0 ? " +- sigma" : ", noise +- sigma";
  return text;
}

void describe_attained(const std::optional<AttainedError>& attained, const AssumedConstants& assumed, Json& object,
                       BoundRows& rows) {
  object["attained"] = object["attained_by"] = nullptr;
  if (!attained) return;
  const std::string problem = linear_problem_text(*attained, assumed);
  object["attained_by"] = {{"description", problem},
                           {"gain", attained->gain},
                           {"degrees", attained->degrees},
                           {"curvature", attained->curvature},
                           {"B", assumed.samples ? attained->B : 0.0}};
  if (!isfinite(attained->error)) return rows.push_back({"attained", "the method blows up on " + problem});
  const Rational error = to_rational(attained->error);
  object["attained"] = json_rational(parse_rational(short_decimal(error, 9, Rounding::down)), Rounding::down);
  rows.push_back({"attained", short_decimal(error, 5, Rounding::down) + ", by " + problem});
}

void describe_program(const HorizonBound& found, Json& object, BoundRows& rows) {
  const bool chain = found.steps_per_link > 0;
  object["chain"] = chain;
  object["steps_per_link"] = chain ? Json(found.steps_per_link) : Json();
  if (!found.bound && !found.estimate) return;
  rows.push_back({"program", !chain ? "one semidefinite program, over all pairs of the run's points"
                                    : fmt::format("a chain of small semidefinite programs, each over {}{}{}",
                                                  detail::count_of(found.steps_per_link, "step"),
                                                  found.shadow ? ", beside the run without noise" : "",
                                                  found.cycles ? ", with the 3-cycles of r's subgradients" : "")});
}

}  // namespace

Reply run(const MethodRequest& request, Host& host) {
  if (!request.at) throw OptionError("--at", "--at must give the number of steps after which to bound the error");
  HorizonQuery query = request.query;
  query.steps = *request.at;
  query.parameters = detail::given_parameters({.schedule = request.given, .parameters = query.parameters});
  ProgressLine line(host);
  const detail::Stopwatch stopwatch;
  query.progress = [&](const std::string& doing) {
    if (line.due(stopwatch.seconds())) line.show(fmt::format("{}, {:.0f} s", doing, stopwatch.seconds()));
  };
  const HorizonBound found = bound_at(*request.method, query);

  const AssumedConstants assumed(detail::file_of(*request.method), found.constants);
  if (!assumed.samples && (*found.constants.B > 0 || *found.constants.sigma > 0)) {
    host.tell(request.method->info().name + " draws no sample, so the bound is for the exact operator, without noise");
  }
  Json object{{"verdict", name_of(found.verdict)}};
  BoundRows rows;
  describe_question(*request.method, query, found, assumed, object, rows);
  object["estimate"] = json_number(found.estimate);
  object["bound"] = found.bound ? json_rational(*found.bound, Rounding::up) : Json();
  if (found.bound) {
    rows.push_back(
        {"bound", fmt::format("{}{} <= {} after {}", assumed.samples ? "rms " : "",
                              query.measure == ErrorMeasure::tangent ? "tangent residual" : "residual",
                              short_decimal(*found.bound, 5, Rounding::up), detail::count_of(query.steps, "step"))});
  } else {
    object["reason"] = found.reason;
    rows.push_back({"no bound", found.reason});
    if (found.estimate) rows.push_back({"estimate", to_string(*found.estimate, 5) + ", which is not proved"});
  }
  describe_attained(found.attained, assumed, object, rows);
  describe_program(found, object, rows);
  rows.push_back({"verdict", found.bound ? "proved" : "undecided (no bound is proved)"});

  Reply reply{object, aligned(rows), exit_status(found.verdict)};
  if (request.report) {
    Page page("halpern certify method: " + request.method->info().name);
    page.verbatim(reply.summary);
    page.heading("The method");
    page.verbatim(detail::file_of(*request.method).text);
    reply.report = std::move(page);
  }
  return reply;
}

Command certify_method_command() {
  const auto request = std::make_shared<MethodRequest>();
  HorizonQuery& query = request->query;
  const Options own{{"METHOD", "PATH", "A method file; - for standard input", {request->method, requested_method_file}},
                    {"--at",
                     "T",
                     "Bound the error after so many steps. Beyond 24, or sooner for a large method, it takes a chain",
                     {request->at, 1, most_horizon}},
                    {"--measure", "NAME", "tangent (the default) or residual", {query.measure, parse_error_measure}},
                    set_option(query.parameters),
                    unconstrained_option(query.unconstrained)};
  return {"certify method", "Bound a method file's error after T steps, on every problem",
          "halpern certify method examples/methods/storm.method --at 16 --B 1 --sigma 1\n\n"
          "Unless given, L and D are 1, Lambda is L, and the other constants are 0.",
          join({own,
                constant_options(query.constants),
                operator_class_options(query.mu, query.rho),
                parameter_options(request->given),
                {threads_option(query.threads)},
                output_options(request->report)}),
          running(request)};
}

}  // namespace halpern::requests
