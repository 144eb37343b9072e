#include <fstream>
#include <map>

#include "halpern/io/problem_file.hpp"
#include "halpern/solve/solve.hpp"
#include "tests/io/reading.hpp"

namespace halpern::testing {
namespace {

struct Fingerprint {
  Index rows;
  Index columns;
  double sum;  ///< of entry(i, j) · (i + 1) / (j + 2), which a transposition or a shift would change
};

// Computed from what numpy.loadtxt, scipy.io.mmread and pandas.read_csv read.
const std::map<std::string, Fingerprint> fingerprints{{"games/10_3_blotto.csv", {66, 66, 1084.31440493}},
                                                      {"games/10_4_blotto.csv", {286, 286, 35489.04222153}},
                                                      {"games/5_4_blotto.csv", {56, 56, 612.8846792587}},
                                                      {"games/kuhn_poker.csv", {64, 64, 1409.908612666}},
                                                      {"games/rps.csv", {3, 3, -0.08333333333333}},
                                                      {"games/rrps_bots.csv", {43, 43, 38465.94938531}},
                                                      {"games/soccer.txt", {10, 10, 59.3252896071}},
                                                      {"mtx/ash219.mtx", {219, 85, 1132.241373142}},
                                                      {"mtx/full.mtx", {3, 3, 3.835666666667}},
                                                      {"mtx/full_symmetric.mtx", {4, 4, 234.658216087}},
                                                      {"mtx/fullrza.mtx", {2, 2, 2.266666666667}},
                                                      {"mtx/karate.mtx", {34, 34, 276.170519819}},
                                                      {"mtx/rza.mtx", {3, 3, -57.16666666667}},
                                                      {"mtx/west0067.mtx", {67, 67, 154.539523068}},
                                                      {"regression/CASP.csv", {45730, 10, 2.094014362315e+14}},
                                                      {"regression/abalone.csv", {4177, 8, 15824383.96714}},
                                                      {"regression/california_housing.csv", {20433, 9, 4597665708846}},
                                                      {"regression/concrete.csv", {1030, 9, 240571104.4035}},
                                                      {"regression/housing_scale.libsvm", {506, 14, 70755.19861048}},
                                                      {"regression/superconduct_subset.csv", {4252, 82, 13065921397.3}},
                                                      {"regression/winequality-red.csv", {1599, 12, 18515625.16117}}};

detail::MatrixData<double> shared_matrix(const std::string& name) {
  const std::filesystem::path path = shared_file("data/" + name);
  if (!name.starts_with("regression/")) {
    return std::get<detail::GameData<double>>(detail::read_problem_data<double>(path).problem).payoff;
  }
  ReadOptions options = as_regression;
  options.drop_text_columns = options.drop_incomplete_rows = name.ends_with(".csv");
  return std::get<detail::RegressionData<double>>(detail::read_problem_data<double>(path, options).problem).table;
}

}  // namespace

using Catch::Contains;

TEST_CASE("public tables and matrices are read as other programs read them") {
  for (const auto& [name, expected] : fingerprints) {
    CAPTURE(name);
    const detail::MatrixData<double> matrix = shared_matrix(name);
    double sum = 0;
    matrix.for_each([&](Index i, Index j, double value) {
      sum += value * static_cast<double>(i + 1) / static_cast<double>(j + 2);
    });
    CHECK(std::pair(matrix.rows, matrix.columns) == std::pair(expected.rows, expected.columns));
    CHECK(sum == Approx(expected.sum).epsilon(1e-11));
  }
}

TEST_CASE("public files with text, gaps or infinity are refused") {
  CHECK_THROWS_WITH(read_problem<double>(shared_file("data/mtx/skew_fp64.mtx")), Contains("line 4: 'inf'"));
  CHECK_THROWS_WITH(read_problem<double>(shared_file("data/regression/abalone.csv"), as_regression),
                    Contains("column 1, such as 'M' on line 1; pass --drop-text-columns"));
  CHECK_THROWS_WITH(read_problem<double>(shared_file("data/regression/california_housing.csv"), as_regression),
                    Contains("'ocean_proximity'") && Contains("207 rows") && Contains("'total_bedrooms'"));
}

TEST_CASE("public Gambit games have their published values") {
  std::ifstream expected(shared_file("data/expected.tsv"));
  int files = 0;
  for (std::string name, kind, value, note; expected >> name >> kind >> value && std::getline(expected, note);) {
    if (!name.ends_with(".nfg")) continue;
    CAPTURE(name);
    ++files;
    const std::filesystem::path path = shared_file("data/" + name);
    if (value == "refused") {
      CHECK_THROWS_WITH(read_problem<double>(path), Contains("not a two-player constant-sum game"));
      continue;
    }
    const ProblemFile<double> file = read_problem<double>(path);
    const Result<double> result = solve(*file.problem, {.method = Method::anchored, .limits = {.steps = 100'000}});
    // The value and the objective both lie between the two best responses.
    CHECK(abs(*result.objective - std::stod(value)) <= *result.gap + 1e-9);
    CHECK(*result.gap < 0.01);
  }
  CHECK(files == 14);
}

TEST_CASE("standardized public regressions have their published saddle values") {
  for (const auto& [name, value] : {std::pair("concrete.csv", 0.381085250), {"winequality-red.csv", 0.5720988103}}) {
    const auto file = read_problem<double>(shared_file("data/regression") / name, as_regression);
    CHECK(*solve(*file.problem, {.method = Method::restarted}).objective == Approx(value).epsilon(1e-8));
  }
}

}  // namespace halpern::testing
