#pragma once

#include <cstdint>
#include <cstdlib>

#include "halpern/io/input/input.hpp"

/// Each harness may throw InputError. Anything else that goes wrong ends the process.
namespace halpern::fuzz {

inline void ensure(bool met) {
  if (!met) std::abort();
}

/// The bits of `choices` pick the options.
void fuzz_problem(const detail::Input& input, std::uint8_t choices);
void fuzz_solution(detail::Input input, std::uint8_t choices);
void fuzz_method(detail::Input input);
void fuzz_checkpoint(const std::filesystem::path& path, std::string bytes);

}  // namespace halpern::fuzz
