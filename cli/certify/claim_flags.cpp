#include "cli/certify/claim_flags.hpp"

#include "cli/method_options.hpp"

namespace halpern::cli {

Options claim_flags() {
  const Options choosing{
      {"--claim", "NAME", "Check this claim alone; may be repeated, or be a list with commas", true},
      {"--tighten", "F", "Multiply the right side of every lemma by F"},
      {"--steps", "N", "The length of each run (default 100)"},
      {"--precision", "BITS", "Compute in MPFR; double without it"},
      {"--threads", "N", "Default: every core. The result does not depend on it"},
      {"--method", "NAME",
       "Whose schedule the next options set: single-call, or storm (the default with --c, or if every claim is "
       "storm's)"}};
  return join({choosing, parameter_options()});
}

ClaimOptions claim_options(const Arguments& arguments) {
  ClaimOptions options{.tighten = arguments.number("--tighten").value_or(1),
                       .a = arguments.number("--a"),
                       .c = arguments.number("--c"),
                       .H = arguments.number("--H"),
                       .power = arguments.number("--power"),
                       .method = parse_method(arguments.text("--method").value_or("auto")),
                       .steps = arguments.integer("--steps", 1, most_claim_steps),
                       .precision = arguments.precision(),
                       .seed = arguments.seed(),
                       .threads = arguments.threads()};
  for (const std::string& list : arguments.texts("--claim")) {
    for (std::size_t begin = 0; begin <= list.size(); begin += options.claims.back().size() + 1) {
      options.claims.push_back(list.substr(begin, list.find(',', begin) - begin));
    }
  }
  return options;
}

}  // namespace halpern::cli
