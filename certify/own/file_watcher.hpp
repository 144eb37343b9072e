#pragma once

#include "certify/own/own_campaign.hpp"
#include "halpern/recurrence/tape.hpp"

namespace halpern::detail::claims {

struct FileSubject {
  const MethodDefinition& method;
  recurrence::Tape tape;  ///< for its checks of the coefficients
  std::vector<const recurrence::Inequality*> claims;
  std::map<std::string, Rational> given;
  ProblemClass problems;
};

/// Runs the method on the samples that `solve` would draw with the instance's seed, and evaluates its claims.
template <Scalar T>
WatchedRun watch_file(const FileSubject& subject, const Instance& instance, Steps steps);

}  // namespace halpern::detail::claims
