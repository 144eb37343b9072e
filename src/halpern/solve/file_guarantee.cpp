#include "halpern/solve/file_guarantee.hpp"

namespace halpern::detail {

std::string why_samples_are_not_covered(const recurrence::Recurrence& file) {
  for (const recurrence::Node& node : file.nodes) {
    if (node.op != recurrence::Op::sample || file.stays_in_domain(node.left)) continue;
    return file.at(node.place, "this sample may lie outside the set, where the oracle's constants need not hold");
  }
  return "";
}

/// A problem with a larger D is one with this D and less noise, magnified. So K grows at most in proportion to D.
Guarantee guarantee_of(const FileRate& proved, const SolveOptions& asked, bool knows_distance) {
  const auto above = [](const Rational& value) { return from_rational<double>(value, Rounding::up); };
  const StatedConstants& constants = asked.constants;
  const recurrence::Recurrence& file = *asked.own_method->info().file;
  const bool samples = file.runs(recurrence::Op::sample);
  Guarantee guarantee{.source = "proved for this method file",
                      .rate = from_rational<double>(proved.rate, Rounding::down),
                      .constant_at_zero = samples && *constants.sigma > 0 ? above(proved.constant) : 0,
                      .constant_per_distance = above(proved.constant / *constants.D)};
  if (knows_distance) guarantee.constant = above(proved.constant);
  guarantee.assumptions = assumptions_of(!samples                ? Method::anchored
                                         : file.shares_samples() ? Method::storm
                                                                 : Method::single_call);
  if (asked.rho < 0) guarantee.assumptions.erase(guarantee.assumptions.begin());
  if (asked.mu > 0) guarantee.assumptions.push_back({"mu", "G is mu-strongly monotone"});
  if (asked.rho != 0) guarantee.assumptions.push_back({"rho", "G is rho-comonotone"});
  return guarantee;
}

}  // namespace halpern::detail
