#pragma once

#include "certify/rates/statement/proof.hpp"

namespace halpern::detail::rates {

/// Nothing if the proof holds, and else the first part of it that does not.
std::optional<std::string> flaw_in(const TimedMethod& method, const RateProof& proof);

}  // namespace halpern::detail::rates
