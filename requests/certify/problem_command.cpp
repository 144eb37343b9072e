#include "requests/certify/problem_command.hpp"

#include <fmt/core.h>

#include "halpern/solve/plan.hpp"
#include "requests/certify/claim_flags.hpp"
#include "requests/claims_output.hpp"
#include "requests/method_choice.hpp"
#include "requests/method_options.hpp"
#include "requests/report/claims_report.hpp"

namespace halpern::requests {
namespace {

/// A host's own functions may take only doubles, unless the user asks for a precision.
bool can_be_read_in_mpfr(const ProblemClaimsRequest& request) {
  const ProblemRequest& problem = request.problem;
  if (problem.as<OwnProblem>() != nullptr) return request.options.precision.has_value();
  std::error_code ignored;
  return problem.held || (problem.name != "-" && std::filesystem::is_regular_file(problem.name, ignored));
}

template <Scalar T>
Subject<T> subject_of(const std::shared_ptr<const Problem<T>>& problem, const SolveOptions& sampling) {
  return {.problem = problem, .oracle = make_oracle(*problem, sampling)};
}

/// A witness may hold points with thousands of coordinates.
std::vector<ClaimResult> abridged(std::vector<ClaimResult> claims) {
  constexpr std::size_t longest = 400;
  for (ClaimResult& claim : claims) {
    if (!claim.witness) continue;
    for (auto& [key, value] : claim.witness->details) {
      if (value.size() > longest) value = value.substr(0, value.rfind(',', longest)) + ", ...] (--json has it whole)";
    }
  }
  return claims;
}

}  // namespace

Reply run(const ProblemClaimsRequest& request, Host& host) {
  ProblemRequest unchecked = request.problem;
  unchecked.reading.assume_monotone = true;  // that is for the report to say, with a witness
  ProblemFile<double> file = read_requested<double>(unchecked, &host);
  Subject<double> subject = subject_of<double>(std::move(file.problem), request.sampling);

  SubjectSource source{[&] { return subject; }};
  const std::string& path = unchecked.name;
  if (can_be_read_in_mpfr(request)) {
    source.in_mpfr = [&] {
      return subject_of<BigFloat>(read_requested<BigFloat>(unchecked, nullptr).problem, request.sampling);
    };
  } else if (request.options.precision) {
    throw InputError("--precision reads the problem more than once, so '" + path + "' must be a file and not a pipe");
  }
  const ProblemReport report = certify_problem(source, request.options, request.sampling.constants);

  Json object = claims_json(report.claims);
  object["oracle"] = subject.oracle->name();
  object["not_applicable"] = report.not_applicable;
  std::string heading = fmt::format("{}; the {} oracle\n", printable(file.description), subject.oracle->name());
  for (const std::string& name : report.not_applicable) {
    heading += (name == report.not_applicable.front() ? "not about this kind of problem: " : ", ") + name;
  }
  heading += report.not_applicable.empty() ? "\n" : "\n\n";
  Reply reply{object, heading + claims_table(abridged(report.claims)), exit_status(overall_verdict(report.claims))};
  if (request.report)
    reply.report = claims_report(Page("halpern certify problem: " + path, request.options.seed), report.claims);
  return reply;
}

Command certify_problem_command() {
  const auto request = std::make_shared<ProblemClaimsRequest>();
  return {.name = "certify problem",
          .summary = "Test the assumptions and the claims on your own problem",
          .example = "halpern certify problem examples/rotation.toml --L 0.9",
          .options = join({problem_options(request->problem),
                           oracle_options(request->sampling),
                           {seed_option(request->options.seed)},
                           constant_options(request->sampling.constants),
                           claim_flags(request->options, {"--method", "NAME", whose_schedule,
                                                          built_in_method_field(request->options.method)}),
                           output_options(request->report)}),
          .run = running(request)};
}

}  // namespace halpern::requests
