#pragma once

#include "certify/rates/statement/proof.hpp"

namespace halpern::detail::rates {

/// A proof that has passed the exact check, and what it is about.
struct ProvedRate {
  std::shared_ptr<const recurrence::Recurrence> file;  ///< keeps the method's alive
  TimedMethod method;
  RateProof proof;
};

}  // namespace halpern::detail::rates
