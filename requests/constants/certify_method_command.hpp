#pragma once

#include "certify/rates/rate_of.hpp"
#include "requests/command.hpp"

namespace halpern::requests {

struct MethodRequest {
  std::optional<MethodDefinition> method{};
  std::optional<Steps> at{};  ///< without it, for every t
  RateQuery query{};
  ScheduleOptions given{};  ///< parameters named a, c, H and power
  std::optional<std::string> coq{};
  std::optional<std::string> latex{};
  bool report = false;
};

Reply run(const MethodRequest& request, Host& host);

Command certify_method_command();

}  // namespace halpern::requests
