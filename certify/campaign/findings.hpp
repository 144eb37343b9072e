#pragma once

#include "certify/campaign/agenda.hpp"
#include "certify/verdict.hpp"

namespace halpern::detail::claims {

/// What there is to report of one claim. Its tally has a violation only if that was confirmed.
struct Finding {
  Claim claim;
  Tally tally{};
  std::string doubt{};  ///< why it cannot be said to hold, if there is a reason beyond the tally
  std::string note{};
};

/// Adds to a list with semicolons.
void append_clause(std::string& text, const std::string& clause);

/// The verdict, the ratios and the witness. `doubt` is empty, or why the claim cannot be said to hold.
ClaimResult result_from(const Tally& tally, const std::string& doubt, double tighten);

/// A claim holds only if it was checked, every check was finite and within its hypothesis, and nothing is in doubt.
std::vector<ClaimResult> results_of(const std::vector<Finding>& findings, const Agenda& agenda);

}  // namespace halpern::detail::claims
