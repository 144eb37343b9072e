#pragma once

#include "certify/campaign/certify_paper.hpp"
#include "halpern/methods/definition.hpp"
#include "requests/command.hpp"

namespace halpern::requests {

struct PaperRequest {
  ClaimOptions options{};
  CampaignOptions campaign{};
  std::optional<MethodDefinition> file{};  ///< whose claims to test, in place of the paper's
  bool list = false;                       ///< only the claims' names
  bool report = false;
};

Reply run(const PaperRequest& request, Host& host);

Command certify_paper_command();

}  // namespace halpern::requests
