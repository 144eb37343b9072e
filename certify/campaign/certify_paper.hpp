#pragma once

#include "certify/campaign/claim_options.hpp"
#include "certify/campaign/problem_class.hpp"
#include "certify/verdict.hpp"

namespace halpern {

inline constexpr Index most_campaign_problems = 100'000'000;

struct CampaignOptions {
  std::optional<Index> problems{};   ///< random ones, besides the tightest that a search finds for each claim
  std::optional<Index> dimension{};  ///< of the random ones; from 1 to 8 without it
  /// The "instance" of a witness. Then that one problem is checked, and there is no search.
  std::optional<std::string> instance{};
  ProblemClass problem_class{};
};

namespace detail {
/// Throws InputError.
void validate(const CampaignOptions& campaign);
}  // namespace detail

/// Checks the claims on random monotone problems with planted solutions. A verdict is never `proved`.
std::vector<ClaimResult> certify_paper(const ClaimOptions& options = {}, const CampaignOptions& campaign = {});

}  // namespace halpern
