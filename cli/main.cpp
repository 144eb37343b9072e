#include <csignal>
#include <new>

#include "cli/certify/paper_command.hpp"
#include "cli/certify/problem_command.hpp"
#include "cli/cluster/cluster.hpp"
#include "cli/constants/certify_facts_command.hpp"
#include "cli/constants/certify_schedule_command.hpp"
#include "cli/dispatch.hpp"
#include "cli/experiments/commands.hpp"
#include "cli/solve/solve_command.hpp"
#include "cli/terminal.hpp"
#include "cli/verify/verify_command.hpp"

int main(int argc, char** argv) {
  using namespace halpern::cli;
  // A file that passes the size limit is then a failed write with a message, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const std::vector<Command> commands{
        solve_command(),           verify_command(),        certify_paper_command(),
        certify_problem_command(), certify_facts_command(), certify_schedule_command(),
        compare_command(),         figure_command(),        learn_command(),
    };
    join_cluster();
    const ExitStatus status = dispatch(commands, {argv + 1, argv + argc});
    leave_cluster();
    return static_cast<int>(status);
  } catch (const std::bad_alloc&) {
    tell("the problem does not fit in memory");
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return static_cast<int>(ExitStatus::bad_input);
}
