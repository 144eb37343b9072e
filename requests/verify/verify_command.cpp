#include "requests/verify/verify_command.hpp"

#include <fmt/core.h>

#include "certify/coq/answer_source.hpp"
#include "halpern/io/build.hpp"
#include "halpern/io/input/text.hpp"
#include "requests/method_options.hpp"
#include "requests/verify/solution_file.hpp"

namespace halpern::requests {
namespace {

using detail::Enclosure;

/// What the solver's own reading of the file contributes: its checks, its names, and which residual is meant.
struct ProblemOutline {
  std::string kind;
  std::string description;
  PointShape shape;
  Rational L;
  Index relaxed_columns = 0;
};

/// The problem as the solver reads it, and with exact numbers. The first is freed before the second is read.
template <Scalar T>
std::pair<ProblemOutline, detail::AnyProblemData<Rational>> read_both_ways(const VerifyRequest& request, Host& host) {
  const ProblemRequest& problem = request.problem;
  const auto outline = [&](const ProblemFile<T>& file) {
    for (const std::string& note : file.notes) host.tell(note);
    return ProblemOutline{file.kind, file.description, shape_of(file),
                          request.L ? *request.L : to_rational(file.problem->lipschitz())};
  };
  if (const auto* arrays = problem.as<detail::ProblemArrays>()) {
    ProblemOutline rounded = outline(detail::array_problem<T>(*arrays, problem.reading));
    return {std::move(rounded), detail::exact_array_data(*arrays, problem.reading)};
  }
  detail::Notes notes;
  detail::Input input = problem.open(notes);  // once, since it may be a pipe
  ProblemOutline rounded = outline(detail::parse_problem<T>(input, problem.reading));
  return {std::move(rounded), detail::parse_problem_data<Rational>(input, problem.reading)};
}

std::string decimal(const Rational& value, int digits, Rounding rounding) {
  if (value == 0) return "0";
  const Precision bits(std::min(4L * digits + 32, largest_precision));
  // A short decimal is printed as it is; through binary it would be rounded away from itself.
  std::string nearest = to_string(BigFloat(value), digits);
  if (try_parse_rational(nearest) == value) {
    std::string exact = to_exact_string(value);
    return exact.size() <= nearest.size() + 4 ? exact : nearest;
  }
  return to_string(from_rational<BigFloat>(value, rounding), digits, rounding);
}

/// Builds the JSON object and the summary side by side.
class VerifyReport {
 public:
  explicit VerifyReport(int digits) : digits_(digits) {}

  void add(const std::string& key, const Json& value, const std::string& label, const std::string& text) {
    object_[key] = value;
    if (!text.empty()) rows_.push_back({label, text});
  }

  /// The key holds both sides or is null; a side that stands alone has a key of its own.
  void add(const std::string& key, const Enclosure& bounds, const std::string& label, int shown) {
    const auto lower = [&](int digits) { return decimal(*bounds.lower, digits, Rounding::down); };
    const auto upper = [&](int digits) { return decimal(*bounds.upper, digits, Rounding::up); };
    if (bounds.lower && bounds.upper) {
      return add(key, Json::array({lower(digits_), upper(digits_)}), label,
                 fmt::format("[{}, {}]", lower(shown), upper(shown)));
    }
    add(key, Json(), label, bounds.lower || bounds.upper ? "" : "no finite bound could be proved");
    if (bounds.lower) add(key + "_at_least", lower(digits_), label, "at least " + lower(shown));
    if (bounds.upper) add(key + "_at_most", upper(digits_), label, "at most " + upper(shown));
  }

  [[nodiscard]] Reply reply() const { return {object_, aligned(rows_)}; }

 private:
  int digits_;
  Json object_ = Json::object();
  std::vector<std::vector<std::string>> rows_;
};

Reply verify_reply(const ProblemOutline& problem, const detail::Verification& found, int digits) {
  constexpr int few = 6;
  const bool program = problem.shape.y_is_optional;
  VerifyReport report(digits);
  report.add("kind", Json(problem.kind), "", "");
  report.add("problem", Json(problem.description), "problem", problem.description);
  if (program) {
    const bool relaxed = problem.relaxed_columns > 0;
    report.add(
        "relaxation", relaxed, "relaxation",
        relaxed ? "all below ignores the integrality of " + detail::count_of(problem.relaxed_columns, "column") : "");
  }
  const std::string move = decimal(found.repair.largest_move, 3, Rounding::up);
  const bool repaired = found.repair.coordinates > 0;
  report.add("repaired", repaired, "point",
             repaired ? fmt::format("repaired exactly: {} moved into the set, by at most {}",
                                    detail::count_of(found.repair.coordinates, "coordinate"), move)
                      : "in the set as given");
  report.add("largest_move", Json(move), "", "");
  report.add("L", Json(to_exact_string(problem.L)), "L", decimal(problem.L, few, Rounding::nearest));
  report.add("residual", found.residual, "residual", few);
  report.add("gap", found.gap, "gap", few);
  if (program) {
    report.add("primal_violation", found.primal_violation, "primal violation", few);
    report.add("dual_violation", found.dual_violation, "dual violation", few);
    report.add("objective_at_point", found.objective_at_point, "objective at x", digits);
  }
  const std::string proved = found.infeasible ? "infeasible" : found.unbounded ? "unbounded" : "";
  if (problem.kind == "affine" || !proved.empty()) {
    report.add("objective", Json(), "", "");
  } else {
    report.add("objective", found.objective, program ? "optimum" : "value", digits);
  }
  if (program || problem.kind == "affine")
    report.add("proved", proved.empty() ? Json() : Json(proved), "proved", proved);
  return report.reply();
}

}  // namespace

Reply run(const VerifyRequest& request, Host& host) {
  if (request.problem.as<OwnProblem>() != nullptr) {
    throw InputError("verify needs a problem's exact numbers, and cannot bound what a function computes");
  }
  if (request.problem.name == "-" && request.solution.name == "-") {
    throw InputError("only one of the problem and the solution can come from standard input");
  }
  if (request.L && *request.L <= 0)
    throw OptionError("--L", "--L is " + to_exact_string(*request.L) + ", but must be positive");
  auto both = with_precision(request.precision, [&]<Scalar T>() { return read_both_ways<T>(request, host); });
  ProblemOutline& problem = both.first;
  const detail::AnyProblemData<Rational>& exact = both.second;
  if (const auto* program = std::get_if<detail::MpsData<Rational>>(&exact))
    problem.relaxed_columns = program->relaxed_columns;
  if (request.coq) detail::require_coq_answer(exact, problem.description);

  SolutionFile solution = read_solution(request.solution, problem.shape, host);
  const std::string name = request.solution.name == "-" ? "standard input" : request.solution.name;
  if (const auto stated = solution.facts.find("problem");
      stated != solution.facts.end() && stated->second != problem.description) {
    host.tell(fmt::format("{}: warning: this solves a {}, but is checked against a {}", name, stated->second,
                          problem.description));
  }

  const int digits = solution.point.digits = std::max(solution.point.digits, 17) + 3;
  const detail::Verification found = detail::at_place(name, [&] {
    return std::visit([&](const auto& data) { return detail::verify(data, std::move(solution.point), problem.L); },
                      exact);
  });
  Reply reply = verify_reply(problem, found, digits);
  if (!request.coq) return reply;

  const auto as_reported = [&](const Rational& bound, Rounding way) {
    return parse_rational(decimal(bound, digits, way));
  };
  if (std::optional<std::string> source = detail::coq_answer(exact, found, digits, as_reported)) {
    reply.files["--coq"] = std::move(*source);
    const auto& [lower, upper] = found.objective;
    if (lower.has_value() != upper.has_value()) {
      host.tell(fmt::format("{} has only the {} bound", *request.coq, lower ? "lower" : "upper"));
    }
  } else {
    host.tell("nothing could be proved of the optimum, so " + *request.coq + " was not written");
    reply.status = ExitStatus::undecided;
  }
  return reply;
}

Command verify_command() {
  const auto request = std::make_shared<VerifyRequest>();
  const Options own{
      {"SOLUTION", "FILE", "JSON with x and y, or z, from halpern solve --output or any other solver",
       request->solution},
      {"--L", "X", "Take the residual with the step 1/L; the problem's own L by default", request->L},
      {"--coq", "FILE", "Write a Coq proof of a game's value or a linear program's optimum, for halpern check",
       request->coq},
      {"--precision", "BITS", "Needed only where the problem's numbers are beyond a double",
       precision_field(request->precision)}};
  return {.name = "verify",
          .summary = "Put rigorous bounds on a solution's quality",
          .example = "halpern verify examples/blotto.csv solution.json",
          .options = join({problem_options(request->problem), own, output_options()}),
          .run = running(request)};
}

}  // namespace halpern::requests
