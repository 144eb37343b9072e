#pragma once

#include "certify/campaign/claim_options.hpp"
#include "cli/command.hpp"

namespace halpern::cli {

/// The options that `certify paper` and `certify problem` share. The reader takes --seed too.
Options claim_flags();
ClaimOptions claim_options(const Arguments& arguments);

}  // namespace halpern::cli
