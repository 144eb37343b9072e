#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

#include <algorithm>
#include <string_view>

int main(int argc, char** argv) {
  const int result = Catch::Session().run(argc, argv);
  // Catch2 returns the number of failures, and 77 of them would read as "skipped". When it lists the tests it returns
  // their number, which its CMake module needs.
  const bool listing = std::any_of(argv, argv + argc, [](std::string_view word) { return word.starts_with("--list"); });
  return listing ? result : std::min(result, 1);
}
