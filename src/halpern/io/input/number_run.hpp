#pragma once

#include "halpern/io/input/numbers.hpp"

namespace halpern::detail {

/// NumberSink::push_run for double. Most of a large table's time is spent here.
NumberRun push_doubles(std::string_view text, char separator, char decimal_mark, std::vector<double>& values);

}  // namespace halpern::detail
