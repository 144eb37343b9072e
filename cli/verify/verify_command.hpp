#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

Command verify_command();

}  // namespace halpern::cli
