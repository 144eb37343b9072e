#include "requests/constants/certify_facts_command.hpp"

#include <fmt/core.h>

#include "requests/claims_output.hpp"
#include "requests/method_choice.hpp"
#include "requests/report/claims_report.hpp"

namespace halpern::requests {
namespace {

std::string range_in_words(const FactRange& range) {
  if (range.holds_from == Rational(0)) return "holds for every a > 0";
  const std::string holds = range.holds_from ? "holds for a >= " + to_exact_string(*range.holds_from) : "";
  const std::string fails = range.fails_up_to > 0 ? "fails for a <= " + to_exact_string(range.fails_up_to) : "";
  return holds + (holds.empty() || fails.empty() ? "" : ", and ") + fails;
}

}  // namespace

Reply run(const FactsRequest& request, Host& /*host*/) {
  const std::vector<ClaimResult> claims = certify_facts(request.query);
  Json object = claims_json(claims);
  std::string summary = claims_table(claims);
  if (request.range) {
    std::vector<std::vector<std::string>> rows;
    for (const FactRange& range : fact_ranges(request.query)) {
      object["claims"][rows.size()]["range"] = {
          {"fails_up_to", range.fails_up_to > 0 ? Json(to_exact_string(range.fails_up_to)) : Json()},
          {"holds_from", range.holds_from ? Json(to_exact_string(*range.holds_from)) : Json()}};
      rows.push_back({range.name, range_in_words(range)});
    }
    summary += "\n" + aligned(rows);
  }
  Reply reply{object, summary, exit_status(overall_verdict(claims))};
  if (request.report) reply.report = claims_report(Page("halpern certify facts"), claims);
  return reply;
}

Command certify_facts_command() {
  const auto request = std::make_shared<FactsRequest>();
  FactQuery& query = request->query;
  const Options own{{"--method",
                     "NAME",
                     "single-call (the default) or anchored for Fact D.4, storm for Fact D.5",
                     {query.method, parse_method}},
                    {"--a", "X", "The anchor's weight is a/(t+a) (default: the paper's)", query.a},
                    {"--c", "X", "storm forgets at the rate c/(t+a) (default 1)", query.c},
                    {"--H", "X", "The step's divisor (default: the paper's)", query.H},
                    {"--L", "X", "The operator's Lipschitz constant (default 1)", query.L},
                    {"--B", "X", "The growth of the oracle's noise (default 0)", query.B},
                    {"--Lambda", "X", "The oracle's mean-square Lipschitz constant (default L)", query.Lambda},
                    {"--range", "", "Also find the range of a on which each item of Fact D.4 holds", request->range}};
  return {"certify facts", "Decide the paper's Fact D.4 or D.5 for given parameters, for every t",
          "halpern certify facts --a 1.9 --range", join({own, output_options(request->report)}), running(request)};
}

}  // namespace halpern::requests
