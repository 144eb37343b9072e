#pragma once

#include "halpern/solve/options.hpp"
#include "requests/command.hpp"
#include "requests/problem_options.hpp"

namespace halpern::requests {

struct SolveRequest {
  ProblemRequest problem{};
  SolveOptions options{};
  std::optional<Given<Node>> start{};
  std::optional<long> precision{};
  Index replicas = 1;

  bool trace = false;
  bool report = false;
};

Reply run(const SolveRequest& request, Host& host);

Command solve_command(const std::shared_ptr<SolveRequest>& request = std::make_shared<SolveRequest>());

}  // namespace halpern::requests
