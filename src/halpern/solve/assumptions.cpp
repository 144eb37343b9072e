#include "halpern/solve/assumptions.hpp"

#include <fmt/core.h>

#include "halpern/certificates/certificate.hpp"

namespace halpern::detail {

std::vector<Guarantee::Assumption> assumptions_of(Method method) {
  std::vector<Guarantee::Assumption> assumptions{{"monotone", "G is monotone"},
                                                 {"L", "G is L-Lipschitz"},
                                                 {"prox", "the prox is that of a closed convex function"},
                                                 {"D", "there is a solution within D of the start"}};
  if (method == Method::anchored) return assumptions;
  assumptions.push_back({"unbiased", "each sample is unbiased, whatever came before it"});
  assumptions.push_back({"variance", "a sample's variance is at most B^2 |z - z0|^2 + sigma^2"});
  if (has_estimator(method)) assumptions.push_back({"Lambda", "a sample is Lambda-Lipschitz in mean square"});
  return assumptions;
}

std::string excess_over_bound(double residual, double bound, bool is_random) {
  if (!(residual > bound)) return "";
  const double ratio = residual / bound;
  if (!isfinite(square(ratio))) return "the residual is above the bound of " + to_string(bound, 4, Rounding::up);
  std::string excess = fmt::format("the residual is {:.5g} times the bound", ratio);
  if (!is_random) return excess;
  // Markov's inequality, for the squared residual.
  return excess + ", which has a chance of at most " + to_string(1 / square(ratio), 2, Rounding::up);
}

std::string contradiction_note(const Guarantee& guarantee) {
  std::string assumed;
  for (const Guarantee::Assumption& assumption : guarantee.assumptions)
    assumed += (assumed.empty() ? "" : "; ") + assumption.statement;
  return fmt::format(
      "warning: the run contradicts its guarantee: {}. The guarantee assumes that {}. Use certify on the problem to "
      "test these",
      guarantee.contradiction, assumed);
}

}  // namespace halpern::detail
