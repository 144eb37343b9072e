#include "requests/constants/rate_reply.hpp"

#include <fmt/core.h>

#include "certify/coq/rate_source.hpp"
#include "certify/rates/paper/latex_source.hpp"
#include "halpern/io/input/text.hpp"
#include "requests/claims_output.hpp"
#include "requests/constants/decimals.hpp"
#include "requests/constants/method_question.hpp"

namespace halpern::requests {
namespace {

/// The problem on which the error is seen to grow.
std::optional<std::string> visible_failure(const MethodRate& found, const MethodQuestion& question) {
  constexpr double clear_growth = 1.2;
  if (found.attained.empty()) return std::nullopt;
  const Steps t = found.attained.back().first;
  const AttainedError& last = found.attained.back().second;
  const std::string problem = question.problem_text(last);
  if (!isfinite(last.error)) return fmt::format("it blows up within {} on {}", detail::count_of(t, "step"), problem);
  const auto is_outgrown = [&](const auto& earlier) {
    return 8 * earlier.first > t || clear_growth * earlier.second.error < last.error;
  };
  if (t < 1000 || !std::ranges::all_of(found.attained, is_outgrown)) return std::nullopt;
  return fmt::format("its error grows to {} in {} steps on {}", to_string(last.error, 3, Rounding::down), t, problem);
}

void describe_attained_rate(const MethodRate& found, const MethodQuestion& question, Json& object, BoundRows& rows) {
  object["attained_constant"] = found.attained_constant ? json_attained(*found.attained_constant) : Json();
  object["attained_by"] = nullptr;
  object["attained_errors"] = Json::array();
  for (const auto& [t, problem] : found.attained)
    object["attained_errors"].push_back({{"t", t}, {"error", json_attained(problem.error)}});
  if (found.attained.empty()) return;
  const auto size = [&](const auto& each) {
    const auto t = static_cast<double>(each.first);
    return found.rate ? each.second.error * pow(t, found.rate->get_d()) : t;
  };
  const auto& [t, problem] = *std::ranges::max_element(found.attained, {}, size);
  object["attained_by"] = question.problem_json(problem);
  object["attained_by"]["t"] = t;
  if (!(found.attained_constant > 0)) return;
  const Rational attained = to_rational(*found.attained_constant);
  rows.push_back({"attained", fmt::format("{} at t = {}, by {}", short_decimal(attained, 4, Rounding::down), t,
                                          question.problem_text(problem))});
  rows.push_back({"", fmt::format("so no proof of this rate can be more than {} times sharper",
                                  short_decimal(*found.constant / attained, 3, Rounding::up))});
}

void describe_rate_proof(const detail::rates::RateProof& proof, Json& object, BoundRows& rows) {
  using Kind = detail::rates::Fact::Kind;
  const bool shadow = proof.layout.state.runs.size() > 1;
  const bool cycles = std::ranges::count(proof.step.facts, Kind::cycle, &detail::rates::Fact::kind) > 0;
  object["proof"] = {
      {"invariants", proof.starts.size()}, {"vectors", proof.layout.slots}, {"shadow", shadow}, {"cycles", cycles}};
  rows.push_back({"proof", fmt::format("{} of {}{}{}", detail::count_of(std::ssize(proof.starts), "Lyapunov function"),
                                       detail::count_of(proof.layout.slots, "vector"),
                                       shadow ? ", beside the run without noise" : "",
                                       cycles ? ", with the 3-cycles of r's subgradients" : "")});
}

Plot rate_plot(const MethodRate& found, const MethodQuestion& question) {
  Series bound{.name = "proved", .colour = bound_colour, .stroke = Stroke::dashed};
  Series attained{.name = "attained in the plane"};
  for (const auto& [steps, problem] : found.attained) {
    const auto t = static_cast<double>(steps);
    attained.points.push_back({t, problem.error});
    if (found.constant) bound.points.push_back({t, found.constant->get_d() / pow(t, found.rate->get_d())});
  }
  Plot plot{"The worst error", "steps", question.error_name(), {attained}};
  if (found.constant) plot.series.push_back(bound);
  return plot;
}

}  // namespace

Reply rate_reply(const MethodDefinition& method, const RateQuery& query, const RateOutputs& outputs, Host& host) {
  host.expect_interrupts();
  const MethodRate found = rate_of(method, query);
  const MethodQuestion question(method, query, found.constants, found.measure, host);
  for (const std::string& name : found.rounded) {
    host.tell(fmt::format("the default of {0} is irrational, so the result is for {0} = {1}", name,
                          to_exact_string(found.parameters.at(name))));
  }
  if (found.ended_early && found.proof)
    host.tell("the search was cut short; the bound is proved, but a better one may exist");

  Parameters<double> parameters;
  for (const auto& [name, value] : found.parameters) parameters[name] = from_rational<double>(value);
  Json object{{"verdict", name_of(found.verdict)}};
  BoundRows rows;
  question.describe(parameters, object, rows);
  object["rate"] = found.rate ? json_rational(*found.rate, Rounding::down) : Json();
  object["constant"] = found.constant ? json_rational(*found.constant, Rounding::up) : Json();
  if (found.proof) {
    const std::string rate = found.rate->get_str();
    rows.push_back({"bound", fmt::format("{} <= {} / t{} for every t >= 1", question.error_name(),
                                         short_decimal(*found.constant, 6, Rounding::up),
                                         *found.rate == 1 ? "" : "^(" + rate + ")")});
  } else {
    const std::optional<std::string> failure = visible_failure(found, question);
    object["reason"] = failure ? "the method fails: " + *failure : found.reason;
    rows.push_back({"no rate", object["reason"]});
  }
  object["linear_rate"] = found.linear_rate ? json_rational(*found.linear_rate, Rounding::down) : Json();
  if (found.linear_rate > found.rate.value_or(0) && !found.ended_early)
    rows.push_back({"", "linear problems suggest the rate " + found.linear_rate->get_str() + ", which is not proved"});
  describe_attained_rate(found, question, object, rows);
  object["proof"] = nullptr;
  if (found.proof) describe_rate_proof(found.proof->proof, object, rows);
  object["ended_early"] = found.ended_early;
  rows.push_back({"verdict", found.proof ? "proved" : "undecided (no rate is proved)"});

  Reply reply{object, aligned(rows), exit_status(found.verdict)};
  if (outputs.report) reply.report = question.page(reply.summary, rate_plot(found, question));
  for (const std::optional<std::string>& path : {outputs.coq, outputs.latex}) {
    if (path && !found.proof) host.tell("there is no proof, so " + *path + " was not written");
  }
  if (outputs.coq && found.proof) reply.files["--coq"] = detail::coq_source(found.proof->method, found.proof->proof);
  if (outputs.latex && found.proof) reply.files["--latex"] = detail::latex_source(*found.proof);
  return reply;
}

}  // namespace halpern::requests
