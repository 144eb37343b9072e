#include "cli/certify/paper_command.hpp"

#include "certify/campaign/certify_paper.hpp"
#include "certify/campaign/instance.hpp"
#include "cli/certify/claim_flags.hpp"
#include "cli/claims_output.hpp"
#include "cli/report/claims_report.hpp"
#include "cli/report/page.hpp"
#include "cli/terminal.hpp"

namespace halpern::cli {
namespace {

/// The command that checks a witness's problem again, with whatever else shaped the failure.
std::string replay_command(const Arguments& arguments, const ClaimOptions& options, const ClaimResult& claim) {
  std::string line = "halpern certify --instance " + claim.witness->details.at("instance");
  for (const char* name : {"--tighten", "--a", "--c", "--H", "--power", "--method", "--steps", "--precision"}) {
    if (const auto value = arguments.text(name)) line += std::string(" ") + name + " " + *value;
  }
  // The choice of claims also decides which of them take a given schedule.
  if (!options.a && !options.c && !options.H && !options.power) return line + " --claim " + claim.name;
  for (const std::string& name : options.claims) line += " --claim " + name;
  return line;
}

ExitStatus list_claims(const Arguments& arguments) {
  std::string lines;
  for (const std::string& name : claim_names()) lines += name + "\n";
  emit(arguments, {{"names", claim_names()}}, lines);
  return ExitStatus::success;
}

ExitStatus run_certify_paper(const Arguments& arguments) {
  if (arguments.has("--list")) return list_claims(arguments);
  const ClaimOptions options = claim_options(arguments);
  const CampaignOptions campaign{
      .problems = arguments.integer("--problems", 1, most_campaign_problems),
      .dimension = arguments.integer("--dimension", 1, detail::claims::largest_instance_dimension),
      .instance = arguments.text("--instance")};
  std::vector<ClaimResult> claims = certify_paper(options, campaign);
  for (ClaimResult& claim : claims) {
    if (claim.witness) claim.witness->details["replay"] = replay_command(arguments, options, claim);
  }
  emit(arguments, claims_json(claims), claims_table(claims));
  write_claims_report(arguments, "halpern certify: the paper on random problems", claims);
  return exit_status(overall_verdict(claims));
}

}  // namespace

Command certify_paper_command() {
  const Options campaign{{"--list", "", "Print the claims' names"},
                         {"--problems", "N", "How many random problems (default 200, or 8 in MPFR)"},
                         {"--dimension", "N", "Their dimension (default: from 1 to 8)"},
                         {"--seed", "N", "Fixes the problems and every sample (default 0)"},
                         {"--instance", "TEXT", "Check only the problem that a witness names"}};
  return {.name = "certify paper",
          .summary = "Test every claim of the paper on random problems",
          .example = "halpern certify --claim boundedness --tighten 0.7",
          .options = join({campaign, claim_flags(), output_options(), report_option()}),
          .run = run_certify_paper};
}

}  // namespace halpern::cli
