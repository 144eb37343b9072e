#pragma once

#include <string>

#include "certify/rates/statement/proof.hpp"

namespace halpern::detail {

/// A Coq file that states the method's rate as the theorem `certified_rate`, and proves it by running Coq's own checker
/// on the proof. `halpern check` compiles it. Nothing is checked here.
std::string coq_source(const rates::TimedMethod& method, const rates::RateProof& proof);

}  // namespace halpern::detail
