#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

/// Every command. Of several that share a first word, the first is run when the second word is left out.
std::vector<Command> all_commands();

/// Checks the files to be written, and runs the command.
ExitStatus run_command(const Command& command, const Arguments& arguments);

}  // namespace halpern::cli
