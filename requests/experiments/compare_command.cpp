#include "halpern/solve/plan.hpp"
#include "requests/experiments/commands.hpp"
#include "requests/experiments/comparison_output.hpp"
#include "requests/method_choice.hpp"
#include "requests/method_options.hpp"

namespace halpern::requests {

Reply run(const CompareRequest& request, Host& host) {
  CompareOptions options = request.options;
  options.only_own = !options.own_methods.empty();
  const ProblemFile<double> file = read_requested<double>(request.problem, &host, options.rho);
  const auto oracle = make_oracle(*file.problem, request.sampling);
  const Comparison comparison = compare_with_progress(host, *oracle, options);

  Json object{{"problem", file.description}, {"oracle", oracle->name()}};
  object.update(comparison_json(comparison, options));
  const std::string subject = file.description + "; " + std::string(oracle->name()) + " oracle";
  Reply reply{object, printable(subject) + "\n" + comparison_summary(comparison, options)};
  if (request.report) {
    Page page("halpern compare: " + request.problem.name, options.seed);
    page.paragraph(subject);
    add_comparison(page, comparison, options, "Methods side by side");
    reply.report = std::move(page);
  }
  return reply;
}

Command compare_command() {
  const auto request = std::make_shared<CompareRequest>();
  const Options choice{
      {"--method", "NAMES", "Only these, with commas between, such as storm,storm-paper,rg,mine.method",
       methods_field(request->options.methods, request->options.own_methods), true},
      set_option(request->options.parameters),
      {"--measure",
       "NAME",
       "gap (the default for a matrix game) or residual",
       {request->options.measure, parse_measure}}};
  return {.name = "compare",
          .summary = "Tune the methods alike and run them side by side",
          .example = "halpern compare examples/blotto.csv --steps 1e5 --report compare.html",
          .options = join({problem_options(request->problem), choice, protocol_options(request->options),
                           oracle_options(request->sampling), constant_options(request->options.constants),
                           operator_class_options(request->options.mu, request->options.rho),
                           output_options(request->report)}),
          .run = running(request)};
}

}  // namespace halpern::requests
