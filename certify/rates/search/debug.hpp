#pragma once
#include <fmt/core.h>
#include <ctime>
#define DEBUG(...) \
  (getenv("DBG") ? fmt::print(stderr, "{:6.2f} {}\n", clock() / 1e6, fmt::format(__VA_ARGS__)) : void())
