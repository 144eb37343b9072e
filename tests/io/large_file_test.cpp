#include <catch2/catch.hpp>

#include "halpern/io/problem_file.hpp"
#include "tests/support/support.hpp"

TEST_CASE("a file large enough to be mapped is read like a small one") {
  using namespace halpern;
  constexpr Index rows = 1100;
  constexpr Index columns = 1000;
  const std::string zeros(30, '0');  // 33 bytes a cell, which passes 32 MiB
  std::string cells;
  for (Index j = 1; j < columns; ++j) cells += ",0." + zeros;
  const auto table = [&](const std::string& line_end) {
    std::string text;
    for (Index i = 0; i < rows; ++i)
      text.append("r" + std::to_string(i)).append("," + std::to_string(2 * i)).append(cells).append(line_end);
    return text;
  };

  testing::ScratchFolder folder;
  for (const char* line_end : {"\n", "\r\n"}) {
    const ProblemFile<double> file = read_problem<double>(folder.write("large.csv", table(line_end)));
    const Matrix<double>& payoff = dynamic_cast<const MatrixGame<double>&>(*file.problem).payoff();
    REQUIRE(payoff.size() == rows * columns);
    CHECK(payoff.sum() == rows * (rows - 1));
    CHECK(file.x_names.front() == "r0");
    CHECK(file.x_names.back() == "r1099");
  }
  CHECK_THROWS_WITH(read_problem<double>(folder.write("large.csv", table("\n") + "last,1\n")),
                    Catch::Contains("line 1101"));
}
