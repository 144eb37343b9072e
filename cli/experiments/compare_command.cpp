#include <sstream>

#include "cli/experiments/commands.hpp"
#include "cli/experiments/comparison_output.hpp"
#include "cli/method_options.hpp"
#include "cli/problem_options.hpp"
#include "cli/terminal.hpp"
#include "halpern/solve/plan.hpp"

namespace halpern::cli {
namespace {

ExitStatus run_compare(const Arguments& arguments) {
  CompareOptions options = compare_options(arguments, {});
  if (const auto name = arguments.text("--measure")) options.measure = parse_measure(*name);
  for (const std::string& list : arguments.texts("--method")) {
    std::istringstream names(list);
    for (std::string name; std::getline(names, name, ',');) options.methods.push_back(name);
  }
  const ProblemFile<double> file = read_problem_argument<double>(arguments);
  const auto oracle = make_oracle(*file.problem, sampling_options(arguments));
  const Comparison comparison = compare_with_progress(arguments.host(), *oracle, options);

  Json object{{"problem", file.description}, {"oracle", oracle->name()}};
  object.update(comparison_json(comparison, options));
  const std::string subject = file.description + "; " + std::string(oracle->name()) + " oracle";
  emit(arguments, object, printable(subject) + "\n" + comparison_summary(comparison, options));
  if (arguments.has("--report")) {
    Page page("halpern compare: " + *arguments.text("PROBLEM"));
    page.paragraph(subject);
    add_comparison(page, comparison, options, "Methods side by side");
    page.write(arguments);
  }
  return ExitStatus::success;
}

}  // namespace

Command compare_command() {
  const Options choice{{"--method", "NAMES", "Only these, with commas between, such as storm,storm-paper,rg", true},
                       {"--measure", "NAME", "gap (the default for a matrix game) or residual"}};
  return {.name = "compare",
          .summary = "Tune the methods alike and run them side by side",
          .example = "halpern compare examples/blotto.csv --steps 1e5 --report compare.html",
          .options = join({problem_options(), choice, protocol_options(), oracle_options(), constant_options(),
                           output_options(), report_option()}),
          .run = run_compare};
}

}  // namespace halpern::cli
