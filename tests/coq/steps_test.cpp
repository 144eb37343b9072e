// The shipped steppers run at 256 bits, and Coq proves that its own definitions give the same numbers.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>

#include "certify/coq/recurrence_term.hpp"
#include "halpern/families/affine/affine.hpp"
#include "halpern/measures/measures.hpp"
#include "halpern/methods/adaptive.hpp"
#include "halpern/methods/anchored.hpp"
#include "halpern/methods/single_call.hpp"
#include "halpern/methods/storm.hpp"
#include "halpern/prox/prox.hpp"
#include "halpern/recurrence/method_file.hpp"
#include "tests/coq/coq_script.hpp"
#include "tests/support/support.hpp"

namespace halpern::testing {
namespace {

using Point = Vector<BigFloat>;

Point at_xy(std::string_view x, std::string_view y) {
  Point z(2);
  z << from_string<BigFloat>(x), from_string<BigFloat>(y);
  return z;
}

/// `plane_problem` of Evaluation/Plane.v.
AffineProblem<BigFloat> plane_problem() {
  Matrix<BigFloat> matrix(2, 2);
  matrix << BigFloat(0.5), BigFloat(1), BigFloat(-1), BigFloat(0);
  return {matrix, at_xy("-9/8", "1/4"), prox::box(at_xy("-1/2", "-1/3"), at_xy("1/4", "1")), at_xy("-1/4", "1/2")};
}

/// `plane_oracle`. A sample's first index is 1 for heads.
class PlaneOracle final : public Oracle<BigFloat> {
 public:
  using Oracle::Oracle;
  [[nodiscard]] std::string_view name() const override { return "plane"; }
  [[nodiscard]] Constants<BigFloat> constants() const override { throw std::logic_error("a step needs no constants"); }

  [[nodiscard]] Sample draw(const RandomKey& key, const Point& /*z*/) const override {
    return {.index = {is_heads(key.step) ? 1 : 0, 0}};
  }
  static bool is_heads(Steps sample) { return sample % 3 != 0; }

  void evaluate(const Point& z, const Sample& sample, Point& estimate) const override {
    const int sign = sample.index[0] == 1 ? 1 : -1;
    problem().apply(z, estimate);
    estimate[0] += sign * (z[1] / 2 + BigFloat(1) / 3);
    estimate[1] += sign * (z[0] - BigFloat(1) / 5);
  }
};

struct ExactSchedule {
  Rational a, c, H, power;

  [[nodiscard]] Schedule<BigFloat> rounded() const { return {BigFloat(a), BigFloat(c), BigFloat(H), BigFloat(power)}; }
  [[nodiscard]] std::string in_coq() const {
    return fmt::format("(power_schedule {} {} {} {})", in_r(a), in_r(c), in_r(H), in_r(power));
  }
};

// One for each way in which Schedule::eta takes its power.
ExactSchedule like_algorithm_1() { return {2, 1, {3, 2}, {3, 4}}; }
ExactSchedule like_algorithm_2() { return {1, 1, {5, 2}, {1, 2}}; }
ExactSchedule like_neither() { return {{7, 3}, {6, 5}, {5, 4}, {2, 3}}; }

/// Coq's interval for a step starts from the tolerance of the step before, so the tolerance grows tenfold a step.
std::string tolerance_at(Steps t) { return in_q(parse_rational(fmt::format("1e{}", t - 25))); }

std::string point_close(const std::string& term, const Point& z, Steps t) {
  return fmt::format("point_close ({}) {} {} {}", term, rounded_in_q(z[0]), rounded_in_q(z[1]), tolerance_at(t));
}

/// One lemma for each step, each proved from the one before. `claim` describes the stepper's state after a history.
template <class Claim>
std::string follow(Stepper<BigFloat>& stepper, const Claim& claim) {
  std::string history = "tt";
  std::string text = fmt::format("Lemma step_0 : {}.\nProof. at_start. Qed.\n", claim(history));
  for (Steps t = 0; t < 4; ++t) {
    const bool heads = PlaneOracle::is_heads(t);
    stepper.step({.index = {heads ? 1 : 0, 0}});
    history = fmt::format("({}, {})", history, heads);
    text += fmt::format("Lemma step_{} : {}.\nProof. after_step step_{}. Qed.\n", stepper.steps(), claim(history),
                        stepper.steps() - 1);
  }
  return text;
}

std::string storm_script(const ExactSchedule& in_cpp, const ExactSchedule& in_model) {
  const auto problem = plane_problem();
  const PlaneOracle oracle(problem);
  Storm<BigFloat> stepper(oracle, in_cpp.rounded());
  return follow(stepper, [&](const std::string& history) {
    const Steps t = stepper.steps();
    const std::string state = fmt::format("(storm_state {} {} {})", in_model.in_coq(), t, history);
    return fmt::format("{} /\\ {} /\\ {}", point_close("point " + state, stepper.point(), t),
                       point_close("previous " + state, stepper.previous_point(), t),
                       point_close("estimator " + state, stepper.estimator(), t));
  });
}

using NamedRationals = std::map<std::string, Rational>;

/// As `--coq` writes it, for L = 2 and rho = -1/10.
std::string recurrence_in_coq(const MethodDefinition& method, const NamedRationals& parameters) {
  detail::rates::Setting setting;
  setting.L = 2;
  setting.rho = Rational(-1, 10);
  return detail::coq_recurrence({*method.info().file, parameters, setting});
}

/// One lemma for each of three steps. Each is about all of the state.
std::string file_script(const MethodDefinition& method, const NamedRationals& in_cpp, const NamedRationals& in_model) {
  const auto problem = plane_problem();
  const PlaneOracle oracle(problem);
  MethodSetup<BigFloat> setup{.oracle = oracle, .constants = {.L = BigFloat(2)}, .rho = {-1, 10}};
  for (const auto& [name, value] : in_cpp) setup.parameters[name] = BigFloat(value);
  const auto stepper = method.code<BigFloat>().stepper(setup);

  constexpr Steps samples = 14;
  std::string history = "tt";
  for (Steps k = 0; k < samples; ++k) history = fmt::format("({}, {})", history, PlaneOracle::is_heads(k));
  const auto after = [&](Steps t) { return fmt::format("memory_after m {} (answers_of {} {})", t, samples, history); };
  std::string text = fmt::format("From Halpern Require Import FileSteps MethodNotation.\nDefinition m :=\n{}.\n",
                                 recurrence_in_coq(method, in_model));
  for (Steps t = 1; t <= 3; ++t) {
    stepper->step({});
    text += fmt::format("Lemma step_{} : ", t);
    for (std::size_t k = 0; k < method.info().file->state.size(); ++k)
      text += point_close(fmt::format("{} {}%nat", after(t), k), stepper->state().vectors[k], t) + " /\\ ";
    text +=
        fmt::format("True.\nProof. {}. Qed.\n", t == 1 ? "file_start m" : fmt::format("file_step m step_{}", t - 1));
  }
  return text;
}

MethodDefinition example_file(const std::string& name) {
  return read_method(project_file("examples/methods/" + name + ".method"));
}

NamedRationals storm_parameters() { return {{"a", {7, 3}}, {"c", {6, 5}}, {"H", {5, 4}}, {"power", {2, 3}}}; }

void require_accepted(const std::string& text) {
  const CoqAnswer answer = ask_coq(text);
  INFO(answer.output);
  REQUIRE(answer.accepted);
}

}  // namespace

TEST_CASE("the model's schedules are the library's") {
  std::string text;
  for (const ExactSchedule& exact : {like_algorithm_1(), like_algorithm_2(), like_neither()}) {
    const Schedule<BigFloat> schedule = exact.rounded();
    for (const Steps t : {0, 40}) {
      for (const auto& [name, value] :
           {std::pair{"alpha", schedule.alpha(t)}, {"beta", schedule.beta(t)}, {"eta", schedule.eta(t)}}) {
        text += fmt::format("Goal close ({} {} {}) {} {}. Proof. at_start. Qed.\n", name, exact.in_coq(), t,
                            rounded_in_q(value), tolerance_at(0));
      }
    }
  }
  require_accepted(text);
}

TEST_CASE("the model's noise-free sequence is the anchored stepper's") {
  const auto problem = plane_problem();
  const ExactSchedule schedule = like_algorithm_1();
  Anchored<BigFloat> stepper(problem, schedule.rounded());
  require_accepted(follow(stepper, [&](const std::string& /*history*/) {
    return point_close(fmt::format("anchored {} {}", schedule.in_coq(), stepper.steps()), stepper.point(),
                       stepper.steps());
  }));
}

TEST_CASE("the model's Algorithm 1 is the single-call stepper") {
  const auto problem = plane_problem();
  const PlaneOracle oracle(problem);
  const ExactSchedule schedule = GENERATE(like_algorithm_1(), like_neither());
  SingleCall<BigFloat> stepper(oracle, schedule.rounded());
  int steps_on_a_side = 0;
  require_accepted(follow(stepper, [&](const std::string& history) {
    if (stepper.point()[0] == 0.25) ++steps_on_a_side;
    return point_close(fmt::format("single_call {} {} {}", schedule.in_coq(), stepper.steps(), history),
                       stepper.point(), stepper.steps());
  }));
  CHECK(steps_on_a_side > 0);
  CHECK(steps_on_a_side < stepper.steps());
}

TEST_CASE("the model's Algorithm 2 is the storm stepper") {
  const ExactSchedule schedule = GENERATE(like_algorithm_2(), like_neither());
  require_accepted(storm_script(schedule, schedule));
}

TEST_CASE("the model's moving anchor is the adaptive stepper's with a fixed H") {
  const auto problem = plane_problem();
  const PlaneOracle oracle(problem);
  const ExactSchedule schedule{{7, 3}, {6, 5}, {5, 2}, {1, 2}};
  Adaptive<BigFloat> stepper(oracle, schedule.rounded());
  MethodState<BigFloat> state = stepper.state();
  const std::array given{at_xy("1/8", "1/3"), at_xy("1/7", "2/5"), at_xy("-1/2", "1/9"), at_xy("-1/5", "3/4")};
  std::ranges::copy(given, state.vectors.begin());
  constexpr std::string_view in_model =
      "(Build_StormState Plane (at_xy (1 / 8) (1 / 3)) (at_xy (1 / 7) (2 / 5)) (at_xy (-1 / 2) (1 / 9)),"
      " at_xy (-1 / 5) (3 / 4))";

  // The anchor moves between steps 15 and 16, and stays between 20 and 21.
  std::string text;
  for (const Steps t : {15, 20}) {
    state.steps = t;
    stepper.restore(state);
    stepper.step({.index = {1, 0}});
    const Point z = stepper.point();
    stepper.step({});  // the stepper moves its anchor as the next step begins
    const std::string next = fmt::format("(moving_step {} {} {} true)", schedule.in_coq(), t, in_model);
    text += fmt::format("Goal {} /\\ {}.\nProof. at_start. Qed.\n", point_close("point (fst " + next + ")", z, 1),
                        point_close("snd " + next, stepper.state().vectors[3], 1));
  }

  text += "Goal List.filter anchor_moves (List.seq 0 600) = (";
  for (Steps t = 0; t < 600; ++t) {
    if (detail::StepControl<BigFloat>::moves_anchor(t)) text += fmt::format("{} :: ", t);
  }
  require_accepted(text + "nil)%nat%list.\nProof. vm_compute. reflexivity. Qed.\n");
}

TEST_CASE("the model's gradient mapping is the library's") {
  const auto problem = plane_problem();
  std::string text;
  for (const auto& [x, y] : {std::pair{"1/5", "-1/4"}, {"-2/5", "9/10"}}) {
    const Point mapping = gradient_mapping(problem, at_xy(x, y), from_string<BigFloat>("2/3"));
    const std::string term = fmt::format("gradient_mapping (2 / 3) (at_xy ({}) ({}))", x, y);
    text += fmt::format("Goal {}. Proof. at_start. Qed.\n", point_close(term, mapping, 0));
  }
  require_accepted(text);
}

TEST_CASE("the model runs a method file as its stepper does") {
  const auto [name, parameters] = GENERATE(table<std::string, NamedRationals>({
      {"storm", storm_parameters()},
      {"growing_batch", {{"a", {3, 2}}, {"H", 2}}},
      {"fast_extragradient", {{"eta", {2, 5}}}},
      {"comonotone_extragradient", {{"eta", {2, 5}}}},
  }));
  INFO(name);
  require_accepted(file_script(example_file(name), parameters, parameters));
}

TEST_CASE("the model runs a method file with reused names, Coq's keywords and samples inside sums") {
  const MethodDefinition method = method_from_text(R"(
parameter in = 2
start
  z = z0
  end = -sample(z0) / 4
step
  fun = 1 / (t + in)
  name = z
  fun = -fun / 2
  z, end = sample(z + fun * end, name, batch = 1.5)
  z = fun * (z - sample(name) + sample(z0) * (t - 1/2)^2)
)");
  require_accepted(file_script(method, {{"in", 3}}, {{"in", 3}}));
}

TEST_CASE("the paper's two method files are written as the terms that mean its algorithms") {
  NamedRationals parameters = storm_parameters();
  const std::string storm = recurrence_in_coq(example_file("storm"), parameters);
  parameters.erase("c");
  require_accepted(
      fmt::format("From Halpern Require Import PaperFiles.\n"
                  "Goal ({}) = storm_file (7 / 3) (6 / 5) (5 / 4) (2 / 3).\nProof. reflexivity. Qed.\n"
                  "Goal ({}) = single_call_file (7 / 3) (5 / 4) (2 / 3).\nProof. reflexivity. Qed.\n",
                  storm, recurrence_in_coq(example_file("single_call"), parameters)));
}

TEST_CASE("the comparison of a method file notices a change in the fifteenth digit of c") {
  NamedRationals changed = storm_parameters();
  changed["c"] += parse_rational("1e-15");
  const CoqAnswer answer = ask_coq(file_script(example_file("storm"), changed, storm_parameters()));
  CHECK_FALSE(answer.accepted);
  CHECK_THAT(answer.output, Catch::Contains("has type \"true = true\""));
}

TEST_CASE("the comparison with the model notices a change in the fifteenth digit of c") {
  const ExactSchedule schedule = like_neither();
  ExactSchedule changed = schedule;
  changed.c += parse_rational("1e-15");
  const CoqAnswer answer = ask_coq(storm_script(changed, schedule));
  CHECK_FALSE(answer.accepted);
  CHECK_THAT(answer.output, Catch::Contains("has type \"true = true\""));
}

}  // namespace halpern::testing
