#include <catch2/catch.hpp>

#include <atomic>
#include <thread>

#include "halpern/families/program/program_structure.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/refine/proximal_step.hpp"
#include "tests/restarted/planted_program.hpp"
#include "tests/support/problems.hpp"

namespace halpern {
namespace {

TEST_CASE("a team covers a range once, on other threads too, and passes an exception on") {
  const detail::Team team(3);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<bool> helped = false;
  for (const Index count : {0, 1, 2, 7, 1000}) {
    std::vector<int> visits(count);
    for (int round = 0; round < 100; ++round) {
      detail::share_range(count, 1e9, [&](Index first, Index end) {
        if (std::this_thread::get_id() != caller) helped = true;
        if (!helped) std::this_thread::sleep_for(std::chrono::milliseconds(1));
        // A task within a task stays on its thread.
        detail::share_range(end - first, 1e9, [&](Index from, Index to) {
          for (Index k = from; k < to; ++k) ++visits[first + k];
        });
      });
    }
    CHECK(std::ranges::count(visits, 100) == count);
  }
  CHECK(helped);
  const auto fails_at_the_end = [](Index /*first*/, Index end) {
    if (end == 50) throw InputError("the last range");
  };
  CHECK_THROWS_AS(detail::share_range(50, 1e9, fails_at_the_end), InputError);
}

TEST_CASE("a pipeline does each job once, after those that it waits for") {
  const detail::Team team(3);
  constexpr int jobs = 80;
  std::vector<std::uint64_t> fibonacci(jobs);
  detail::Pipeline pipeline(jobs);
  detail::share_range(jobs, 1e9, [&](Index, Index) {
    pipeline.serve([&](int k) {
      std::this_thread::sleep_for(std::chrono::microseconds(k % 3 == 0 ? 500 : 0));
      if (k < 2) fibonacci[k] += k;
      for (int earlier = k - 2; earlier >= 0 && earlier < k; ++earlier) {
        pipeline.wait_for(earlier);
        fibonacci[k] += fibonacci[earlier];
      }
    });
  });
  CHECK(fibonacci.back() == 14'472'334'024'676'221);
}

TEST_CASE("any number of threads gives the same bits") {
  const auto check = [](const Problem<double>& problem, Steps steps) {
    const Result<double> alone = solve(problem, {.limits = {.steps = steps}, .threads = 1});
    for (const int threads : {2, 5}) {
      const Result<double> shared = solve(problem, {.limits = {.steps = steps}, .threads = threads});
      CHECK(shared.steps == alone.steps);
      CHECK(shared.objective == alone.objective);
      CHECK(testing::largest_difference(shared.point, alone.point) == 0);
    }
    return alone.status;
  };
  check(MatrixGame<double>(random_payoff<double>(250, 2100)), 100);
  check(Program<double>(testing::planted_program(6000, 9000).data), 30);
  CHECK(check(Program<double>(testing::planted_program(500, 1000, 5).data), 10'000) == Status::converged);
  CHECK_THROWS_AS(solve(MatrixGame<double>(random_payoff<double>(2, 2)), {.threads = -1}), InputError);
}

TEST_CASE("a factor with much fill solves its system without refinement") {
  constexpr Index rows = 300;
  constexpr Index columns = 500;
  const SparseMatrix<double> matrix = detail::saddle_matrix(SparseMatrix<double>(columns, columns),
                                                            testing::planted_program(rows, columns, 6).data.matrix);
  Vector<double> shift = Vector<double>::Constant(columns + rows, -0.5);
  for (Index j = 0; j < columns; ++j) shift[j] = static_cast<double>(j % 9);
  const Vector<double> right = testing::random_vector(columns + rows, 2);
  for (const std::vector<int>& leading : {std::vector<int>{}, {0, 5, 6, 7, 300}}) {
    detail::SparseFactor factor(matrix, detail::SparseFactor::Symmetry::symmetric, leading);
    CHECK_FALSE(factor.factorize(shift, 1e4));
    for (const double scale : {1.0, 3.0}) {
      const Vector<double> scaled = scale * shift;
      REQUIRE(factor.factorize(scaled, 1e9));
      const Vector<double> solution = factor.solve(right, 0);
      const Vector<double> left = detail::product(matrix, view(solution)) + scaled.cwiseProduct(solution);
      CHECK((shift.array() == 0).select(solution, left - right).cwiseAbs().maxCoeff() < 1e-11);
    }
  }
}

TEST_CASE("the central path alone reaches the optimum, in any units") {
  for (const double unit : {1e-8, 1.0, 1e8}) {
    auto [data, optimum] = testing::planted_program(150, 400);
    data.cost *= unit;
    data.maximize = unit > 1;
    if (data.maximize) data.cost = -data.cost;
    const Program<double> program(data);
    const auto path = detail::program_path(program);
    std::optional<Vector<double>> answer;
    for (int steps = 0; steps < 30 && !answer; ++steps) {
      for (const Vector<double>& z : path->step().candidates) {
        if (program.relative_error(z) < 1e-8) answer = z;
      }
    }
    REQUIRE(answer);
    CHECK(program.regularizer().contains(view(*answer)));
    CHECK(program.objective(*answer) == Approx(program.sign() * unit * optimum).epsilon(1e-8));
  }
}

TEST_CASE("a program on the central path is still found infeasible or unbounded") {
  const ProgramData<double> planted = testing::planted_program(150, 400).data;
  ProgramData<double> cut = planted;
  cut.columns = {Vector<double>::Constant(400, -0.01), Vector<double>::Constant(400, 0.01)};
  CHECK(solve(Program<double>(cut), {.limits = {.steps = 100'000}}).status == Status::infeasible);
  ProgramData<double> open = planted;
  open.columns.lower.setConstant(-infinity<double>());
  open.columns.upper.setConstant(infinity<double>());
  CHECK(solve(Program<double>(open), {.limits = {.steps = 100'000}}).status == Status::unbounded);
}

}  // namespace
}  // namespace halpern
