#pragma once

#include "cli/report/plot.hpp"

namespace halpern::cli {

/// One picture with the plots one above another, which stands alone as a file or inside a page.
std::string to_svg(const std::vector<Plot>& plots);

}  // namespace halpern::cli
