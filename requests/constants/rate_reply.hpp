#pragma once

#include "certify/rates/rate_of.hpp"
#include "requests/command.hpp"

namespace halpern::requests {

struct RateOutputs {
  std::optional<std::string> coq;
  std::optional<std::string> latex;
  bool report;
};

/// `certify method` without a horizon.
Reply rate_reply(const MethodDefinition& method, const RateQuery& query, const RateOutputs& outputs, Host& host);

}  // namespace halpern::requests
