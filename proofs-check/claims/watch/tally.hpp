#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "claims/catalogue.hpp"
#include "halpern/storage/bytes.hpp"

namespace halpern::detail::claims {

/// How the left side of a check was obtained.
enum class Basis {
  direct,       ///< it has no expectation
  all_samples,  ///< a sum over the oracle's outcomes
  sample_tree,  ///< a sum over every path from t = 0
  monte_carlo,  ///< a lower confidence bound
};
inline constexpr std::size_t basis_count = 4;

using Details = std::map<std::string, std::string>;

struct Violation {
  Steps t = 0;
  std::string left;
  std::string right;
  Details details;
};

/// With as many digits as tell the sides apart.
template <Scalar T>
Violation violation_at(Steps t, const T& left, const T& right) {
  int digits = 17;
  while (to_string(left, digits) == to_string(right, digits) && digits < precision_of<T>()) digits *= 2;
  return {t, to_string(left, digits), to_string(right, digits), {}};
}

/// All that was seen of one claim. A ratio is the least that left/right can be, given the rounding and the sampling,
/// and ignores any tightening.
struct Tally {
  std::int64_t problems = 0;
  std::array<std::int64_t, basis_count> checks{};
  std::int64_t not_finite = 0;
  std::int64_t outside_hypothesis = 0;
  std::int64_t of_given_schedule = 0;  ///< the checks of runs that took the user's values
  std::int64_t untested = 0;           ///< runs or steps that it is about, but at which it could not be evaluated
  std::int64_t unsettled = 0;          ///< violations that more bits neither confirmed nor removed
  Steps deepest_tree = 0;              ///< the last t at which a sum over samples branched
  std::optional<double> tightest;
  std::map<Steps, double> ratio_by_step;  ///< keyed by t with all but its first four bits cleared
  std::optional<Violation> violation;     ///< the first

  [[nodiscard]] std::int64_t count(Basis basis) const { return checks[static_cast<std::size_t>(basis)]; }
  [[nodiscard]] std::int64_t total() const;

  void note_ratio(Steps t, double ratio);
  /// Adds checks of the same problem.
  void include(const Tally& other);
  /// Adds checks of other problems.
  void merge(const Tally& other);
};

using Tallies = std::array<Tally, claim_count>;

void write_tally(ByteWriter& writer, const Tally& tally);
Tally read_tally(ByteReader& reader);
void write_tallies(ByteWriter& writer, const Tallies& tallies);
Tallies read_tallies(ByteReader& reader);

ClaimSet violated(const Tallies& tallies);

}  // namespace halpern::detail::claims
