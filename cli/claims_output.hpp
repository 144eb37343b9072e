#pragma once

#include "certify/verdict.hpp"
#include "cli/output.hpp"

namespace halpern::cli {

/// The keys "verdict" and "claims".
Json claims_json(const std::vector<ClaimResult>& claims);

/// A row for each claim, then each witness, then the overall verdict.
std::string claims_table(const std::vector<ClaimResult>& claims);

ExitStatus exit_status(Verdict verdict);

}  // namespace halpern::cli
