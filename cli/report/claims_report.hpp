#pragma once

#include "certify/verdict.hpp"
#include "cli/command.hpp"

namespace halpern::cli {

/// If --report is given: the verdicts, the witnesses, and each claim's left/right ratio over t.
void write_claims_report(const Arguments& arguments, const std::string& title, const std::vector<ClaimResult>& claims);

}  // namespace halpern::cli
