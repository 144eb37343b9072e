#include "requests/certify/paper_command.hpp"

#include <cstring>

#include "certify/campaign/instance.hpp"
#include "certify/own/test_claims.hpp"
#include "halpern/recurrence/recurrence.hpp"
#include "requests/certify/claim_flags.hpp"
#include "requests/claims_output.hpp"
#include "requests/method_choice.hpp"
#include "requests/method_options.hpp"
#include "requests/report/claims_report.hpp"

namespace halpern::requests {
namespace {

/// As one word of a POSIX shell.
std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || std::strchr("./_-+", c) != nullptr; };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return text;
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

/// The command that checks a witness's problem again, with whatever else shaped the failure.
std::string replay_command(const PaperRequest& request, const ClaimResult& claim) {
  const ClaimOptions& options = request.options;
  const ProblemClass& problems = request.campaign.problem_class;
  std::string line = "halpern certify --instance " + claim.witness->details.at("instance");
  if (options.tighten != 1) line += " --tighten " + to_exact_string(options.tighten);
  for (const auto& [flag, value] :
       {std::pair{" --a ", options.a}, {" --c ", options.c}, {" --H ", options.H}, {" --power ", options.power}}) {
    if (value) line += flag + to_exact_string(*value);
  }
  if (options.method != Method::automatic) {
    line += " --method " +
            (request.file ? shell_word(detail::file_of(*request.file).file) : std::string(name_of(options.method)));
  }
  for (const auto& [name, value] : options.parameters) line += " --set " + name + "=" + to_exact_string(value);
  if (problems.L) line += " --L " + to_exact_string(*problems.L);
  if (problems.mu != 0) line += " --mu " + to_exact_string(problems.mu);
  if (problems.rho != 0) line += " --rho " + to_exact_string(problems.rho);
  if (problems.unconstrained) line += " --unconstrained";
  if (options.steps) line += " --steps " + std::to_string(*options.steps);
  if (options.precision) line += " --precision " + std::to_string(*options.precision);
  // The choice of claims also decides which of them take a given schedule.
  if (request.file || (!options.a && !options.c && !options.H && !options.power))
    return line + " --claim " + claim.name;
  for (const std::string& name : options.claims) line += " --claim " + name;
  return line;
}

}  // namespace

Reply run(const PaperRequest& request, Host& /*host*/) {
  if (request.list) {
    std::vector<std::string> names = request.file ? std::vector<std::string>() : claim_names();
    if (request.file) {
      for (const auto& claim : detail::file_of(*request.file).claims) names.push_back(claim.name);
    }
    std::string lines;
    for (const std::string& name : names) lines += name + "\n";
    return {{{"names", names}}, lines};
  }
  std::vector<ClaimResult> claims = request.file ? test_claims(*request.file, request.options, request.campaign)
                                                 : certify_paper(request.options, request.campaign);
  for (ClaimResult& claim : claims) {
    if (claim.witness) claim.witness->details["replay"] = replay_command(request, claim);
  }
  Reply reply{claims_json(claims), claims_table(claims), exit_status(overall_verdict(claims))};
  const std::string subject = request.file ? request.file->info().name : "the paper";
  if (request.report) {
    reply.report =
        claims_report(Page("halpern certify: " + subject + " on random problems", request.options.seed), claims);
  }
  return reply;
}

Command certify_paper_command() {
  const auto request = std::make_shared<PaperRequest>();
  ProblemClass& problems = request->campaign.problem_class;
  const Options campaign{
      {"--list", "", "Print the claims' names", request->list},
      {"--problems",
       "N",
       "How many random problems (default 200, or 8 in MPFR)",
       {request->campaign.problems, 1, most_campaign_problems}},
      {"--dimension",
       "N",
       "Their dimension (default: from 1 to 8)",
       {request->campaign.dimension, 1, detail::claims::largest_instance_dimension}},
      seed_option(request->options.seed),
      {"--instance", "TEXT", "Check only the problem that a witness names", request->campaign.instance},
      {"--L", "X", "Every problem's Lipschitz constant (default: any, but 1 with --mu or --rho)", problems.L},
      unconstrained_option(problems.unconstrained)};
  const Option method{"--method", "NAME", "A FILE.method, whose claims are then tested. Or: " + whose_schedule,
                      method_field(request->options.method, request->file)};
  return {.name = "certify paper",
          .summary = "Test the claims of the paper, or of a method file, on random problems",
          .example = "halpern certify --claim boundedness --tighten 0.7",
          .options = join({campaign,
                           operator_class_options(problems.mu, problems.rho),
                           claim_flags(request->options, method),
                           {set_option(request->options.parameters)},
                           output_options(request->report)}),
          .run = running(request)};
}

}  // namespace halpern::requests
