#include "requests/method_options.hpp"
#include "halpern/parallel/team.hpp"

namespace halpern::requests {

Options constant_options(StatedConstants& stated) {
  return {{"--L", "X", "The operator's Lipschitz constant", stated.L},
          {"--B", "X", "The oracle's variance is at most B^2 |z - z0|^2 + sigma^2", stated.B},
          {"--sigma", "X", "See --B", stated.sigma},
          {"--Lambda", "X", "The oracle's mean-square Lipschitz constant", stated.Lambda},
          {"--D", "X", "A bound on the distance from the start to a solution", stated.D}};
}

Options oracle_options(SolveOptions& options) {
  return {{"--oracle",
           "NAME",
           "exact, uniform (the stochastic methods' default), weighted or played",
           {options.oracle, parse_oracle_kind}},
          {"--noise", "SIGMA", "Add Gaussian noise of mean squared norm SIGMA^2 to the oracle", options.noise}};
}

Option seed_option(std::uint64_t& seed) {
  return {"--seed", "N", "Fixes every sample (default 0)", {seed, 0, std::numeric_limits<std::uint64_t>::max()}};
}

Option threads_option(int& threads) {
  constexpr int most_threads = 4096;
  threads = detail::available_cores();
  return {"--threads", "N", "Default: every core. The result does not depend on it", {threads, 1, most_threads}};
}

Field precision_field(std::optional<long>& bits) { return {bits, smallest_precision, largest_precision}; }

}  // namespace halpern::requests
