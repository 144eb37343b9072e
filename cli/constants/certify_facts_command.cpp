#include "cli/constants/certify_facts_command.hpp"

#include <fmt/core.h>

#include "certify/facts/facts.hpp"
#include "cli/claims_output.hpp"
#include "cli/report/claims_report.hpp"
#include "cli/report/page.hpp"

namespace halpern::cli {
namespace {

FactQuery fact_query(const Arguments& arguments) {
  return {.method = parse_method(arguments.text("--method").value_or("single-call")),
          .L = arguments.number("--L").value_or(1),
          .B = arguments.number("--B").value_or(0),
          .Lambda = arguments.number("--Lambda"),
          .a = arguments.number("--a"),
          .c = arguments.number("--c"),
          .H = arguments.number("--H")};
}

std::string range_in_words(const FactRange& range) {
  if (range.holds_from == Rational(0)) return "holds for every a > 0";
  const std::string holds = range.holds_from ? "holds for a >= " + to_exact_string(*range.holds_from) : "";
  const std::string fails = range.fails_up_to > 0 ? "fails for a <= " + to_exact_string(range.fails_up_to) : "";
  return holds + (holds.empty() || fails.empty() ? "" : ", and ") + fails;
}

ExitStatus run_certify_facts(const Arguments& arguments) {
  const FactQuery query = fact_query(arguments);
  const std::vector<ClaimResult> claims = certify_facts(query);
  Json object = claims_json(claims);
  std::string summary = claims_table(claims);
  if (arguments.has("--range")) {
    std::vector<std::vector<std::string>> rows;
    for (const FactRange& range : fact_ranges(query)) {
      object["claims"][rows.size()]["range"] = {
          {"fails_up_to", range.fails_up_to > 0 ? Json(to_exact_string(range.fails_up_to)) : Json()},
          {"holds_from", range.holds_from ? Json(to_exact_string(*range.holds_from)) : Json()}};
      rows.push_back({range.name, range_in_words(range)});
    }
    summary += "\n" + aligned(rows);
  }
  emit(arguments, object, summary);
  write_claims_report(arguments, "halpern certify facts", claims);
  return exit_status(overall_verdict(claims));
}

}  // namespace

Command certify_facts_command() {
  const Options own{{"--method", "NAME", "single-call (the default) or anchored for Fact D.4, storm for Fact D.5"},
                    {"--a", "X", "The anchor's weight is a/(t+a) (default: the paper's)"},
                    {"--c", "X", "storm forgets at the rate c/(t+a) (default 1)"},
                    {"--H", "X", "The step's divisor (default: the paper's)"},
                    {"--L", "X", "The operator's Lipschitz constant (default 1)"},
                    {"--B", "X", "The growth of the oracle's noise (default 0)"},
                    {"--Lambda", "X", "The oracle's mean-square Lipschitz constant (default L)"},
                    {"--range", "", "Also find the range of a on which each item of Fact D.4 holds"}};
  return {"certify facts", "Decide the paper's Fact D.4 or D.5 for given parameters, for every t",
          "halpern certify facts --a 1.9 --range", join({own, output_options(), report_option()}), run_certify_facts};
}

}  // namespace halpern::cli
