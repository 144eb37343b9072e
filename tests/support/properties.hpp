#pragma once

#include <rapidcheck.h>

#include <sstream>

namespace halpern::testing {

/// What RapidCheck has to say against a property; empty if it passed. RC_PARAMS replaces the seed and the count.
inline std::string objection(int cases, const std::function<void()>& property) {
  static const bool configured = std::getenv("RC_PARAMS") != nullptr;
  if (!configured) setenv("RC_PARAMS", "seed=1", 0);
  rc::detail::TestParams parameters = rc::detail::configuration().testParams;
  if (!configured) parameters.maxSuccess = cases;
  const rc::detail::TestResult result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  if (result.is<rc::detail::SuccessResult>()) return "";
  std::ostringstream message;
  message << "RC_PARAMS=\"seed=" << parameters.seed << " max_success=" << parameters.maxSuccess << "\"\n";
  rc::detail::printResultMessage(result, message);
  return message.str();
}

}  // namespace halpern::testing
