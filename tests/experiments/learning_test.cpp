#include <catch2/catch.hpp>

#include "tests/support/problems.hpp"
#include "tests/support/support.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

AffineProblem<double> three_firms() { return cournot_game<double>({100, 1, {{10, 50}, {20, 50}, {30, 50}}}); }

AffineProblem<double> inspection_game() {
  return polymatrix_game<double>({2, 2, 2},
                                 {{0, 1, Matrix<double>{{3, -1}, {-2, 1}}}, {0, 2, Matrix<double>{{1, -1}, {-1, 2}}}});
}

}  // namespace

TEST_CASE("learners who see only their own feedback reproduce the joint run") {
  const AffineProblem<double> game = inspection_game();
  const auto oracle = with_noise(game.oracle(OracleKind::uniform), 0.5);
  const Schedule<double> schedule = learning_guarantee(*oracle).schedule;
  std::vector<Learner<double>> learners;
  for (const Prox<double>& set : strategy_sets(game)) learners.emplace_back(set, schedule);
  REQUIRE(learners.size() == 3);

  Vector<double> z = game.start();
  Vector<double> feedback(6);
  for (Steps t = 0; t < 500; ++t) {
    oracle->evaluate(z, oracle->draw({.step = t}, z), feedback);
    for (Index i = 0; i < 3; ++i) {
      learners[i].observe(feedback.segment(2 * i, 2));
      z.segment(2 * i, 2) = learners[i].action();
    }
  }
  const auto joint = make_run(Method::single_call, *oracle, schedule);
  joint->advance(500);
  CHECK(z == joint->point());
}

TEST_CASE("a learner refuses bad feedback and stays as it was") {
  Learner<double> learner(prox::simplex<double>(2), {.a = 2, .H = 1, .power = 0.75});
  CHECK_THROWS_AS(learner.observe(Vector<double>::Zero(3)), InputError);
  CHECK_THROWS_AS(learner.observe(Vector<double>{{1, std::nan("")}}), InputError);
  CHECK(learner.rounds() == 0);
  CHECK(learner.action() == Vector<double>{{0.5, 0.5}});
}

TEST_CASE("the games' operators are minus each player's own gradient") {
  CHECK(residual(three_firms(), Vector<double>{{30, 20, 10}}) == 0);
  // Firm 0 of two, at q = (3, 4): the profit (20 − 2 (q + 4)) q − q − q² / 2 has slope −4 at q = 3.
  CHECK(cournot_game<double>({20, 2, {{1, 9, 0.5}, {1, 9}}})(Vector<double>{{3, 4}})[0] == 4);
  CHECK(inspection_game()(Vector<double>{{1, 0, 1, 0, 0, 1}}) == Vector<double>{{-2, 0, 3, -1, 1, -1}});
  CHECK_THROWS_AS(cournot_game<double>({1, -1, {{1, 1}}}), InputError);
  CHECK_THROWS_AS(polymatrix_game<double>({2, 3}, {{0, 1, rotation()}}), InputError);
  CHECK_THROWS_AS(polymatrix_game<double>({2, 2}, {{0, 2, rotation()}}), InputError);
}

TEST_CASE("the problem files give the library's games") {
  const auto check = [](const char* name, const Problem<double>& expected) {
    const ProblemFile<double> file = read_problem<double>(project_file(name));
    const Vector<double> z = random_point(expected, 1, 100);
    CHECK((*file.problem)(z) == expected(z));
    CHECK(random_point(*file.problem, 1, 100) == z);
    CHECK(strategy_sets(*file.problem).size() == 3);
  };
  check("examples/cournot.toml", three_firms());
  check("examples/polymatrix.toml", inspection_game());
}

TEST_CASE("gap and regret stay below their bounds, and grow no faster") {
  const auto check = [](const Problem<double>& game) {
    const auto oracle = with_noise(game.oracle(OracleKind::exact), 2.0);
    const LearningGuarantee guarantee = learning_guarantee(*oracle);
    const std::vector<PlayRecord> records = play(*oracle, guarantee.schedule, {.rounds = 300'000, .replicas = 4});
    for (const PlayRecord& record : records) {
      CHECK(record.gap <= guarantee.gap_bound(record.rounds));
      CHECK(record.regret <= guarantee.regret_bound(record.rounds));
    }
    const PlayRecord& early = *std::ranges::find(records, 10'000, &PlayRecord::rounds);
    CHECK(records.back().gap < early.gap * pow(30, -0.15));
    CHECK(records.back().regret < early.regret * pow(30, 0.85));
  };
  check(three_firms());
  check(inspection_game());
}

TEST_CASE("regret has its worked value, and needs bounded sets") {
  // G = 1 on [−1, 1] from 0, with a step that reaches −1 at once: only the first round costs anything.
  const AffineProblem<double> problem(Matrix<double>(Matrix<double>::Zero(1, 1)), Vector<double>::Ones(1),
                                      prox::box(1, -1.0, 1.0));
  const auto records =
      play(*problem.oracle(OracleKind::exact), {.a = 2, .H = 0.01, .power = 0.75}, {.rounds = 20, .replicas = 2});
  CHECK(records.back().regret == 1);
  CHECK(records.back().gap == 0);
  const AffineProblem<double> unbounded(rotation(), Vector<double>::Ones(2));
  CHECK_THROWS_WITH(learning_guarantee(*unbounded.oracle(OracleKind::exact)), Catch::Contains("bounded"));
}
