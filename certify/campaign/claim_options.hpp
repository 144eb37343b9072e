#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "halpern/methods/method.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern {

/// The names of the paper's claims and of the sharper recursions, in the order of a report.
std::vector<std::string> claim_names();

inline constexpr Steps most_claim_steps = 10'000'000;

struct ClaimOptions {
  std::vector<std::string> claims{};  ///< all, if empty
  Rational tighten = 1;               ///< multiplies the right side of every lemma

  /// Values that replace the paper's in the schedule of `method`; the other method keeps the paper's. `automatic` is
  /// `storm` if c is given or every chosen claim is about `storm`, and else `single_call` with its reference sequence.
  /// `regret` has a schedule of its own, and takes these only if it is named in `claims`.
  std::optional<Rational> a{};
  std::optional<Rational> c{};
  std::optional<Rational> H{};
  std::optional<Rational> power{};
  Method method = Method::automatic;

  std::optional<Steps> steps{};     ///< of each run
  std::optional<long> precision{};  ///< bits of MPFR; double without it
  std::uint64_t seed = 0;
  int threads = 1;  ///< the result does not depend on it

  std::map<std::string, Rational> parameters{};  ///< of a method file, for test_claims
};

}  // namespace halpern
