#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "halpern/scalars/rational.hpp"

namespace halpern {

/// From the strongest to the weakest.
enum class Verdict {
  proved,     ///< true for every t, rigorously
  holds,      ///< no counterexample was found, which proves nothing
  undecided,  ///< neither shown nor refuted
  refuted,    ///< false, with a witness
};

std::string_view name_of(Verdict verdict);

/// Where a claim fails: its left side exceeds its right side at this t.
struct Witness {
  mpz_class t;
  std::string left;  ///< a decimal
  std::string right;
  std::map<std::string, std::string> details;  ///< what else it takes to see the failure again
};

struct ClaimResult {
  std::string name;
  std::string source;  ///< its place in the paper, such as "Lemma 2.5"
  Verdict verdict = Verdict::undecided;
  std::string evidence;
  std::optional<double> tightest;  ///< the largest left/right
  std::optional<Witness> witness;
  /// The largest left/right from each listed t up to the next, in order of t. Empty unless the claim has a t.
  std::vector<std::pair<std::int64_t, double>> ratio_by_step{};
};

/// The weakest verdict of the claims; undecided if there are none.
Verdict overall_verdict(const std::vector<ClaimResult>& claims);

}  // namespace halpern
