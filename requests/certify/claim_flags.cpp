#include "requests/certify/claim_flags.hpp"

#include "requests/method_options.hpp"

namespace halpern::requests {

Options claim_flags(ClaimOptions& options, Option method) {
  const Options choosing{
      {"--claim", "NAME", "Check this claim alone; may be repeated, or be a list with commas", options.claims, true},
      {"--tighten", "F", "Multiply the right side of every lemma by F", options.tighten},
      {"--steps", "N", "The length of each run (default 100)", {options.steps, 1, most_claim_steps}},
      {"--precision", "BITS", "Compute in MPFR; double without it", precision_field(options.precision)},
      threads_option(options.threads),
      std::move(method)};
  return join({choosing, parameter_options(options)});
}

}  // namespace halpern::requests
