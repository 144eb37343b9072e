#include "cli/certify/problem_command.hpp"

#include <fmt/core.h>

#include "certify/problem/certify_problem.hpp"
#include "cli/certify/claim_flags.hpp"
#include "cli/claims_output.hpp"
#include "cli/method_options.hpp"
#include "cli/problem_options.hpp"
#include "cli/report/claims_report.hpp"
#include "cli/report/page.hpp"
#include "cli/terminal.hpp"
#include "halpern/solve/plan.hpp"

namespace halpern::cli {
namespace {

ReadOptions unchecked_reading(const Arguments& arguments) {
  ReadOptions options = read_options(arguments);
  options.assume_monotone = true;  // that is for the report to say, with a witness
  return options;
}

/// A host's own functions may take only doubles, unless the user asks for a precision.
bool can_be_read_in_mpfr(const Arguments& arguments) {
  const Host& host = arguments.host();
  if (host.has_own_problem()) return arguments.has("--precision");
  const std::string path = *arguments.text("PROBLEM");
  std::error_code ignored;
  return (host.files() != nullptr && host.files()->contains(path)) ||
         (path != "-" && std::filesystem::is_regular_file(path, ignored));
}

template <Scalar T>
Subject<T> subject_of(const std::shared_ptr<const Problem<T>>& problem, const Arguments& arguments) {
  SolveOptions options{.method = Method::single_call, .noise = arguments.number("--noise").value_or(0)};
  if (const auto name = arguments.text("--oracle")) options.oracle = parse_oracle_kind(*name);
  return {.problem = problem, .oracle = make_oracle(*problem, options)};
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

ExitStatus run_certify_problem(const Arguments& arguments) {
  const ClaimOptions options = claim_options(arguments);
  const StatedConstants stated = stated_constants(arguments);
  const ReadOptions reading = unchecked_reading(arguments);
  ProblemFile<double> file = read_problem_argument<double>(arguments, reading);
  Subject<double> subject = subject_of<double>(std::move(file.problem), arguments);

  SubjectSource source{[&] { return subject; }};
  const std::string path = *arguments.text("PROBLEM");
  if (can_be_read_in_mpfr(arguments)) {
    source.in_mpfr = [&] {
      return subject_of<BigFloat>(read_problem_quietly<BigFloat>(arguments, reading).problem, arguments);
    };
  } else if (options.precision) {
    throw InputError("--precision reads the problem more than once, so '" + path + "' must be a file and not a pipe");
  }
  const ProblemReport report = certify_problem(source, options, stated);

  Json object = claims_json(report.claims);
  object["oracle"] = subject.oracle->name();
  object["not_applicable"] = report.not_applicable;
  std::string heading = fmt::format("{}; the {} oracle\n", printable(file.description), subject.oracle->name());
  for (const std::string& name : report.not_applicable) {
    heading += (name == report.not_applicable.front() ? "not about this kind of problem: " : ", ") + name;
  }
  heading += report.not_applicable.empty() ? "\n" : "\n\n";
  emit(arguments, object, heading + claims_table(abridged(report.claims)));
  write_claims_report(arguments, "halpern certify problem: " + path, report.claims);
  return exit_status(overall_verdict(report.claims));
}

}  // namespace

Command certify_problem_command() {
  return {.name = "certify problem",
          .summary = "Test the assumptions and the claims on your own problem",
          .example = "halpern certify problem examples/rotation.toml --L 0.9",
          .options = join({problem_options(), oracle_options(), constant_options(), claim_flags(), output_options(),
                           report_option()}),
          .run = run_certify_problem};
}

}  // namespace halpern::cli
