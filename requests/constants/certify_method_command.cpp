#include "requests/constants/certify_method_command.hpp"

#include <fmt/core.h>

#include "halpern/io/input/text.hpp"
#include "halpern/recurrence/recurrence.hpp"
#include "halpern/solve/choose_parameters.hpp"
#include "halpern/solve/driver.hpp"
#include "requests/claims_output.hpp"
#include "requests/constants/decimals.hpp"
#include "requests/constants/method_question.hpp"
#include "requests/constants/rate_reply.hpp"
#include "requests/method_choice.hpp"
#include "requests/method_options.hpp"

namespace halpern::requests {
namespace {

void describe_attained(const std::optional<AttainedError>& attained, const MethodQuestion& question, Json& object,
                       BoundRows& rows) {
  object["attained"] = object["attained_by"] = nullptr;
  if (!attained) return;
  const std::string problem = question.problem_text(*attained);
  object["attained_by"] = question.problem_json(*attained);
  if (!isfinite(attained->error)) return rows.push_back({"attained", "the method blows up on " + problem});
  object["attained"] = json_attained(attained->error);
  rows.push_back({"attained", short_decimal(to_rational(attained->error), 5, Rounding::down) + ", by " + problem});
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

Reply horizon_reply(const MethodDefinition& method, const RateQuery& asked, Steps steps, bool report, Host& host) {
  const HorizonQuery query{steps,
                           asked.constants,
                           asked.mu,
                           asked.rho,
                           asked.unconstrained,
                           asked.measure.value_or(ErrorMeasure::tangent),
                           asked.parameters,
                           asked.threads,
                           asked.progress};
  const HorizonBound found = bound_at(method, query);
  const MethodQuestion question(method, asked, found.constants, query.measure, host);
  Json object{{"verdict", name_of(found.verdict)}};
  BoundRows rows;
  question.describe(found.parameters, object, rows);
  object["at"] = steps;
  object["estimate"] = json_number(found.estimate);
  object["bound"] = found.bound ? json_rational(*found.bound, Rounding::up) : Json();
  if (found.bound) {
    rows.push_back(
        {"bound", fmt::format("{} <= {} after {}", question.error_name(), short_decimal(*found.bound, 5, Rounding::up),
                              detail::count_of(steps, "step"))});
  } else {
    object["reason"] = found.reason;
    rows.push_back({"no bound", found.reason});
    if (found.estimate) rows.push_back({"estimate", to_string(*found.estimate, 5) + ", which is not proved"});
  }
  describe_attained(found.attained, question, object, rows);
  describe_program(found, object, rows);
  rows.push_back({"verdict", found.bound ? "proved" : "undecided (no bound is proved)"});

  Reply reply{object, aligned(rows), exit_status(found.verdict)};
  if (report) reply.report = question.page(reply.summary, std::nullopt);
  return reply;
}

}  // namespace

Reply run(const MethodRequest& request, Host& host) {
  RateQuery query = request.query;
  query.parameters = detail::given_parameters({.schedule = request.given, .parameters = query.parameters});
  for (std::string& name : query.optimize) name = detail::recurrence::plain_name(name);
  ProgressLine line(host);
  const detail::Stopwatch stopwatch;
  query.progress = [&](const std::string& doing) {
    if (line.due(stopwatch.seconds())) line.show(fmt::format("{}, {:.0f} s", doing, stopwatch.seconds()));
  };
  if (!request.at) return rate_reply(*request.method, query, {request.coq, request.latex, request.report}, host);
  for (const auto& [flag, given] : {std::pair{"--optimize", !query.optimize.empty()},
                                    {"--time-limit", query.seconds.has_value()},
                                    {"--coq", request.coq.has_value()},
                                    {"--latex", request.latex.has_value()}}) {
    if (given) throw OptionError(flag, fmt::format("{} is for the proof for every t, and so not with --at", flag));
  }
  return horizon_reply(*request.method, query, *request.at, request.report, host);
}

Command certify_method_command() {
  const auto request = std::make_shared<MethodRequest>();
  RateQuery& query = request->query;
  const Options own{
      {"METHOD",
       "PATH",
       "A method file, - for standard input, or the name of an example such as storm",
       {request->method, method_file_or_example}},
      {"--at", "T", "Bound the error after just so many steps", {request->at, 1, most_horizon}},
      {"--measure",
       "NAME",
       "tangent or residual. By default the first, or for a rate the first that can be proved",
       {query.measure, parse_error_measure}},
      set_option(query.parameters),
      {"--optimize", "NAMES", "Tune these parameters for the least constant", query.optimize},
      unconstrained_option(query.unconstrained),
      {"--time-limit", "SECONDS", "End with the best proof so far after this long", query.seconds},
      {"--coq", "FILE", "Write a Coq file that proves the rate, for halpern check", request->coq},
      {"--latex", "FILE", "Write the method, the assumptions, the theorem and its Lyapunov functions", request->latex}};
  return {"certify method", "Find a method file's rate and prove it for every t, or bound its error after T steps",
          "halpern certify method examples/methods/storm.method --B 1 --sigma 1\n\n"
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
