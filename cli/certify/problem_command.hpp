#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

Command certify_problem_command();

}  // namespace halpern::cli
