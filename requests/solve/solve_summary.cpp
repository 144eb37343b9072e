#include "requests/solve/solve_summary.hpp"

#include <fmt/core.h>

#include <numeric>

#include "halpern/solve/built_in.hpp"
#include "requests/method_choice.hpp"
#include "requests/output.hpp"
#include "requests/solve/tree_output.hpp"

namespace halpern::requests {
namespace {

using SummaryRows = std::vector<std::vector<std::string>>;

std::string upper(double bound) { return to_string(bound, 4, Rounding::up); }

/// All of a short vector, and the largest entries of a long one.
template <Scalar T>
std::string entries_line(std::span<const T> values, const std::vector<std::string>& names) {
  constexpr std::size_t most_shown = 6;
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  const bool abridged = values.size() > most_shown;
  if (abridged) {
    std::partial_sort(order.begin(), order.begin() + most_shown, order.end(), [&](std::size_t i, std::size_t j) {
      return abs(values[i]) > abs(values[j]) || (i < j && abs(values[i]) == abs(values[j]));
    });
    order.resize(most_shown);
    std::erase_if(order, [&](std::size_t i) { return values[i] == 0; });
    if (order.empty()) return fmt::format("all {} are 0", values.size());
  }
  std::string line = abridged ? fmt::format("largest of {}: ", values.size()) : "";
  for (const std::size_t i : order) {
    if (i != order.front()) line += ", ";
    if (i < names.size()) line += names[i] + " = ";
    if (i >= names.size() && abridged) line += fmt::format("#{} = ", i + 1);
    line += values[i] == 0 ? "0" : to_string(values[i], 4);
  }
  return line;
}

/// Whether the assumption is only the user's word. Every other one has been checked, or holds by construction.
bool is_users_word(std::string_view assumption, bool own_problem, const StatedConstants& stated) {
  // A stated Lambda can lower L.
  return own_problem || assumption == "mu" || assumption == "rho" ||
         (assumption == "L" && (stated.L || stated.Lambda)) || (assumption == "D" && stated.D) ||
         (assumption == "variance" && (stated.B || stated.sigma)) || (assumption == "Lambda" && stated.Lambda);
}

void add_guarantee(SummaryRows& rows, const Guarantee& guarantee, Steps steps, bool own_problem,
                   const StatedConstants& stated) {
  const std::string constant = guarantee.constant ? upper(*guarantee.constant)
                                                  : fmt::format("({} + {} D)", upper(guarantee.constant_at_zero),
                                                                upper(guarantee.constant_per_distance));
  const std::string t =
      guarantee.shift == 0 ? "t" : fmt::format("(t + {})", to_string(guarantee.shift, 6, Rounding::down));
  const std::optional<double> now = guarantee.bound(steps);
  rows.push_back({"guarantee", fmt::format("rms residual <= {} / {}^{}{} ({})", constant, t,
                                           to_string(guarantee.rate, 6, Rounding::down),
                                           now ? ", now " + upper(*now) : "", guarantee.source)});
  if (!guarantee.constant) rows.push_back({"", "D is the distance from the start to a solution, if there is one"});
  std::string opening = "provided that ";
  for (const auto& [name, statement] : guarantee.assumptions) {
    if (is_users_word(name, own_problem, stated)) rows.push_back({"", std::exchange(opening, "and ") + statement});
  }
  if (!guarantee.contradiction.empty())
    rows.push_back({"warning", "the run contradicts this: " + guarantee.contradiction});
}

std::string confidence_line(const Confidence& confidence) {
  if (!confidence.gap && !confidence.residual)
    return "no bound: the samples are too few, too much alike, or too large to square";
  std::string bounds = confidence.gap ? "gap <= " + upper(*confidence.gap) : "";
  if (confidence.residual)
    bounds += (bounds.empty() ? "residual <= " : " and residual <= ") + upper(*confidence.residual);
  return fmt::format("{} at level {}, from {} fresh oracle calls ({})", bounds, confidence.level,
                     confidence.oracle_calls,
                     confidence.rigorous ? "rigorous" : "approximate: the samples' range is unknown");
}

/// Whether the run sampled with one of the paper's methods, where `adaptive` could have.
template <Scalar T>
bool could_be_adaptive(const Result<T>& result) {
  return detail::is_papers(result.method) && result.oracle != name_of(OracleKind::exact) &&
         !result.oracle.starts_with(name_of(OracleKind::played));
}

template <Scalar T>
std::string parameters_line(const SolveOptions& options, const Result<T>& result) {
  std::string line;
  for (const Parameter& parameter : detail::definition_of<T>(result.method, options.own_method).info().parameters) {
    const T& value = result.parameters.at(parameter.name);
    line += (line.empty() ? "" : ", ") + parameter.name;
    line += parameter.name == "H" && value == 0 && !options.own_method ? " estimated" : " = " + to_string(value, 6);
  }
  return line;
}

template <Scalar T>
void add_answer(SummaryRows& rows, const ProblemFile<T>& file, const SolveOptions& options, const Result<T>& result) {
  if (result.objective) rows.push_back({"objective", readable(result.objective, 10)});
  if (result.gap) rows.push_back({"gap", readable(result.gap, 4)});
  if (result.residual) rows.push_back({"residual", readable(result.residual, 4)});
  if (result.residual_estimate)
    rows.push_back({"residual", "about " + readable(result.residual_estimate, 2) + ", from the run's own samples"});
  std::string errors;
  const detail::Details<T> details = result.raised ? result.raised->details : file.problem->details(result.point);
  for (const auto& [key, value] : details.numbers) {
    if (key.starts_with("errors/"))
      errors += fmt::format("{}{} {}", errors.empty() ? "" : ", ", key.substr(key.find('/') + 1), to_string(value, 2));
  }
  if (!errors.empty()) rows.push_back({"errors", errors + " (relative)"});
  if (result.confidence) rows.push_back({"confidence", confidence_line(*result.confidence)});
  if (result.guarantee) {
    add_guarantee(rows, *result.guarantee, result.steps, file.kind == "custom", options.constants);
  } else if (result.method != Method::restarted) {
    rows.push_back({"guarantee", "none: " + result.why_no_guarantee});
  }
  const std::span<const T> point = view(result.point);
  if (file.tree) {
    std::ranges::move(behavior_rows(*file.tree, result.point), std::back_inserter(rows));
  } else if (const std::optional<Index> x_size = file.problem->x_size()) {
    rows.push_back({"x", entries_line(point.first(*x_size), file.x_names)});
    if (*x_size < std::ssize(point)) rows.push_back({"y", entries_line(point.subspan(*x_size), file.y_names)});
  } else {
    rows.push_back({"z", entries_line(point, file.x_names)});
  }
  if (could_be_adaptive(result)) {
    rows.push_back(
        {"hint", "--method adaptive is usually closer after as many samples; --confidence 0.95 bounds its error"});
  }
}

}  // namespace

template <Scalar T>
std::string solve_summary(const ProblemFile<T>& file, const SolveOptions& options, const Result<T>& result) {
  const Constants<T>& constants = result.constants;
  const std::string bits = std::same_as<T, double> ? "" : fmt::format(", {} bits", precision_of<T>());
  const std::string batches = options.batch > 1 ? fmt::format(" in batches of {}", options.batch) : "";
  SummaryRows rows{{"problem", file.description},
                   {"method", fmt::format("{}{}, {} oracle{}, seed {}, {} kernel{}",
                                          method_name(result.method, options), detail::provenance_label(result.method),
                                          result.oracle, batches, options.seed, result.kernel, bits)}};
  if (!result.parameters.empty())
    rows.push_back({result.schedule ? "schedule" : "parameters", parameters_line(options, result)});
  if (result.method != Method::restarted && file.problem->has_operator()) {
    rows.push_back(
        {"constants", fmt::format("L = {}, B = {}, sigma = {}, Lambda = {}, D = {}", to_string(constants.L, 6),
                                  to_string(constants.B, 6), to_string(constants.sigma, 6), readable(constants.Lambda),
                                  result.distance ? readable(result.distance) : "unknown")});
  }
  rows.push_back({"status", fmt::format("{} after {} steps and {} oracle calls, in {:.3g} s", name_of(result.status),
                                        result.steps, result.oracle_calls, result.seconds)});
  if (result.status == Status::diverged && !file.problem->has_operator()) {
    rows.push_back({"", "This is no answer: the samples' mean is not monotone, or the problem has no solution."});
  } else if (result.status == Status::diverged) {
    rows.push_back({"", "The iterates blew up: the step is too long, or the problem breaks an assumption."});
  } else if (result.status == Status::infeasible && !file.problem->x_size()) {
    rows.push_back({"", "There is no solution: at every point the operator pushes further along the ray."});
    rows.push_back({"ray", entries_line(view(result.ray), file.x_names)});
  } else if (result.status == Status::infeasible) {
    rows.push_back({"", "No x within its bounds meets the sum of the rows with these weights."});
    rows.push_back({"ray", entries_line(view(result.ray).subspan(*file.problem->x_size()), file.y_names)});
  } else if (result.status == Status::unbounded) {
    rows.push_back({"", "From the feasible point x, the objective improves without end along the ray."});
    rows.push_back({"x", entries_line(view(result.point).first(*file.problem->x_size()), file.x_names)});
    rows.push_back({"ray", entries_line(view(result.ray).first(*file.problem->x_size()), file.x_names)});
  } else {
    add_answer(rows, file, options, result);
  }
  return aligned(rows);
}

template std::string solve_summary(const ProblemFile<double>&, const SolveOptions&, const Result<double>&);
template std::string solve_summary(const ProblemFile<BigFloat>&, const SolveOptions&, const Result<BigFloat>&);

}  // namespace halpern::requests
