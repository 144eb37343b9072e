#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

Command certify_paper_command();

}  // namespace halpern::cli
