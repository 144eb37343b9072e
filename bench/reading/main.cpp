// Prints the CPU seconds that read_problem takes on a regression table, and the sum of the squares of what it read.

#include <fmt/core.h>

#include <ctime>

#include "halpern/io/problem_file.hpp"
#include "halpern/problems/robust_least_squares.hpp"

int main(int argc, char** argv) {
  using namespace halpern;
  if (argc != 2) return 2;
  try {
    const std::clock_t start = std::clock();
    const auto file = read_problem<double>(argv[1], {.as = TableKind::robust_ls, .scale = Scaling::none});
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    const auto& problem = dynamic_cast<const RobustLeastSquares<double>&>(*file.problem);
    fmt::print("{} {}\n", seconds, problem.examples().squaredNorm() + problem.target().squaredNorm());
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
  }
}
