#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

/// Parses the arguments and runs the command that they name. Of several commands that share a first word, the first
/// listed is run when the second word is left out.
ExitStatus dispatch(const std::vector<Command>& commands, std::vector<std::string> words);

}  // namespace halpern::cli
