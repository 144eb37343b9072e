#pragma once

#include "certify/horizon/bound_at.hpp"
#include "requests/command.hpp"

namespace halpern::requests {

struct MethodRequest {
  std::optional<MethodDefinition> method{};
  std::optional<Steps> at{};
  HorizonQuery query{};
  ScheduleOptions given{};  ///< parameters named a, c, H and power
  bool report = false;
};

Reply run(const MethodRequest& request, Host& host);

Command certify_method_command();

}  // namespace halpern::requests
