#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

Command solve_command();

}  // namespace halpern::cli
