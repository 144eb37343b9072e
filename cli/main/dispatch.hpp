#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

/// Parses the words after the program's name, and runs the command that they name.
ExitStatus dispatch(std::vector<std::string> words, Host& host);

}  // namespace halpern::cli
