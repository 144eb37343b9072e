#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

Command compare_command();
Command figure_command();
Command learn_command();

}  // namespace halpern::cli
