#pragma once

#include "certify/campaign/claim_options.hpp"
#include "requests/option.hpp"

namespace halpern::requests {

/// The options that `certify paper` and `certify problem` share. Each has its own --method.
Options claim_flags(ClaimOptions& options, Option method);

inline const std::string whose_schedule =
    "Whose schedule the next options set: single-call, or storm (the default with --c, or if every claim is storm's)";

}  // namespace halpern::requests
