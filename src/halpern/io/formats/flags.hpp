#pragma once

#include <initializer_list>

#include "halpern/io/input/input.hpp"
#include "halpern/io/read_options.hpp"

namespace halpern::detail {

using FlagList = std::initializer_list<std::string_view>;

/// Fails with "FLAG does not apply to `what`" if one of these was given.
void refuse_flags(const Input& input, const ReadOptions& options, std::string_view what, FlagList refused);
/// The same for every flag but these and --encoding.
void allow_flags(const Input& input, const ReadOptions& options, std::string_view what, FlagList allowed);

}  // namespace halpern::detail
