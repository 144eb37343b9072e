#pragma once

#include "cli/command.hpp"

namespace halpern::cli {

/// constant / t^rate.
struct PowerBound {
  std::string name;
  double constant = 0;
  double rate = 0;
};

/// If --report is given: the summary of `certify schedule`, and its bounds over t.
void write_bounds_report(const Arguments& arguments, const std::string& summary, const std::vector<PowerBound>& bounds);

}  // namespace halpern::cli
