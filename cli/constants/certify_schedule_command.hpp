#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

Command certify_schedule_command();

}  // namespace halpern::cli
