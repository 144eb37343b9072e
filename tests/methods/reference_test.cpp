#include <catch2/catch.hpp>

#include <fstream>
#include <nlohmann/json.hpp>

#include "tests/support/problems.hpp"
#include "tests/support/support.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

/// The file's inputs are short decimals, which the shortest form of their doubles gives back.
template <Scalar T>
T exact_number(const nlohmann::json& value) {
  return from_string<T>(value.is_string() ? value.get<std::string>() : to_string(value.get<double>()));
}

template <Scalar T>
Vector<T> exact_vector(const nlohmann::json& list) {
  Vector<T> vector(list.size());
  for (Index i = 0; i < vector.size(); ++i) vector[i] = exact_number<T>(list[i]);
  return vector;
}

template <Scalar T>
void check_trajectories(double tolerance) {
  const auto reference = nlohmann::json::parse(std::ifstream(shared_file("reference/trajectories.json")));
  const auto& given = reference["problem"];
  const auto& blocks = given["block"];
  Matrix<T> matrix(5, 5);
  for (Index i = 0; i < 5; ++i) matrix.row(i) = exact_vector<T>(given["matrix"][i]).transpose();
  const AffineProblem<T> problem(
      matrix, exact_vector<T>(given["offset"]),
      prox::product<T>({prox::simplex<T>(3),
                        prox::box<T>(1, exact_number<T>(blocks[1]["lower"]), exact_number<T>(blocks[1]["upper"])),
                        prox::l1<T>(1, exact_number<T>(blocks[2]["weight"]))}),
      exact_vector<T>(given["start"]));
  const auto oracle = problem.oracle(OracleKind::uniform);

  int compared = 0;
  for (const auto& run : reference["runs"]) {
    const Method method = parse_method(run["method"].get<std::string>());
    const bool storm = method == Method::storm;
    const auto stepper = make_stepper<T>(method, *oracle,
                                         {exact_number<T>(run["a"]), storm ? exact_number<T>(run["c"]) : T(0),
                                          exact_number<T>(run["H"]), T(storm ? 0.5 : 0.75)});
    for (const Index column : reference["columns"].get<std::vector<Index>>()) {
      stepper->step({.index = {column}});
      const std::string t = std::to_string(stepper->steps());
      if (!run["z"].contains(t)) continue;
      INFO(name_of(method) << " at t = " << t);
      CHECK(largest_difference(stepper->point(), exact_vector<T>(run["z"][t])) < tolerance);
      ++compared;
    }
  }
  CHECK(compared == 25);
}

}  // namespace

TEST_CASE("the steppers match the reference trajectories to 1e-12 in double") { check_trajectories<double>(1e-12); }

TEST_CASE("the steppers match the reference trajectories to 55 digits in MPFR") {
  for (const long bits : {256, 1024}) {
    const Precision precision(bits);
    check_trajectories<BigFloat>(1e-57);
  }
}
