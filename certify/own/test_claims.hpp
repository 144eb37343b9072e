#pragma once

#include "certify/campaign/certify_paper.hpp"
#include "halpern/methods/definition.hpp"

namespace halpern {

/// Tests the claims of a method from read_method at every step, on the problems of certify_paper: the plainest first,
/// then random ones (200 unless `campaign` says), then those that a climb toward a violation finds. A witness is shrunk
/// to a simple problem. A verdict is never `proved`.
///
/// The options' a, c, H and power are parameters like any other, and their `method` is not used. If a given parameter's
/// default uses a constant of the problem, the value has units, and so the problems have L = 1 unless the class says.
std::vector<ClaimResult> test_claims(const MethodDefinition& method, const ClaimOptions& options = {},
                                     const CampaignOptions& campaign = {});

namespace detail {

/// Throws InputError unless the method came from a file.
const recurrence::Recurrence& file_of(const MethodDefinition& method);

}  // namespace detail
}  // namespace halpern
