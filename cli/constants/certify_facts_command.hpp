#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

Command certify_facts_command();

}  // namespace halpern::cli
