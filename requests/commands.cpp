#include "requests/commands.hpp"

#include "requests/certify/paper_command.hpp"
#include "requests/certify/problem_command.hpp"
#include "requests/constants/certify_facts_command.hpp"
#include "requests/constants/certify_method_command.hpp"
#include "requests/constants/certify_schedule_command.hpp"
#include "requests/experiments/commands.hpp"
#include "requests/proofs/check_command.hpp"
#include "requests/solve/solve_command.hpp"
#include "requests/verify/verify_command.hpp"

namespace halpern::requests {

std::vector<Command> all_commands() {
  return {solve_command(),
          verify_command(),
          check_command(),
          certify_paper_command(),
          certify_problem_command(),
          certify_facts_command(),
          certify_schedule_command(),
          certify_method_command(),
          compare_command(),
          figure_command(),
          learn_command()};
}

}  // namespace halpern::requests
