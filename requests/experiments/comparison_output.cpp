#include "requests/experiments/comparison_output.hpp"

#include <fmt/core.h>

#include "halpern/solve/assumptions.hpp"
#include "halpern/solve/built_in.hpp"
#include "halpern/solve/driver.hpp"
#include "requests/experiments/comparison_plots.hpp"
#include "requests/method_options.hpp"
#include "requests/output.hpp"
#include "requests/solve/solve_json.hpp"

namespace halpern::requests {
namespace {

std::string protocol_sentence(const Comparison& comparison, const CompareOptions& options) {
  return fmt::format(
      "Mean {} of {} fresh runs of {} oracle calls. Each tuned method tried {} settings on 3 validation seeds of {} "
      "calls.",
      name_of(comparison.measure), options.runs, options.oracle_calls, options.trials,
      options.tuning_calls.value_or(options.oracle_calls));
}

std::string parameters_text(const ComparedMethod& entrant) {
  std::string text;
  const auto add = [&](const std::string& name) {
    const double value = entrant.parameters.at(name);
    const bool estimated = name == "H" && value == 0 && entrant.method != Method::own;
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", name, estimated ? "estimated" : to_string(value, 4));
  };
  if (const auto* built_in = detail::find_built_in<double>(entrant.method)) {
    for (const Parameter& parameter : built_in->definition.info().parameters) add(parameter.name);
  } else {
    for (const auto& parameter : entrant.parameters) add(parameter.first);
  }
  return text;
}

/// A method with a horizon set its steps for the whole budget, so its curve is no guide to how its error falls with
/// that.
std::optional<double> slope_of(const ComparedMethod& entrant) {
  return entrant.needs_horizon ? std::nullopt : fitted_slope(measured_series(entrant).points);
}

/// Empty unless the runs end above their proved bound.
std::string contradiction_of(const ComparedMethod& entrant, Measure measure) {
  if (!entrant.guarantee || !entrant.final) return "";
  Guarantee guarantee = *entrant.guarantee;
  const auto& [steps, calls, errors] = entrant.curve.back();
  if (measure == Measure::residual) {
    const double bound = guarantee.bound(steps).value_or(infinity<double>());
    guarantee.contradiction = detail::excess_over_bound(errors.root_mean_square(), bound, true);
  } else if (errors.mean() > guarantee.gap_bound(steps).value_or(infinity<double>())) {
    guarantee.contradiction = "the mean gap is above its bound";
  }
  return guarantee.contradiction.empty() ? "" : entrant.name + ": " + detail::contradiction_note(guarantee);
}

/// Without the seconds, the same command gives the same rows.
std::vector<std::vector<std::string>> comparison_rows(const Comparison& comparison, bool with_seconds) {
  std::vector<std::vector<std::string>> rows{{"rank", "method", "final", "least", "greatest", "slope"}};
  if (with_seconds) rows.front().emplace_back("seconds");
  const std::size_t measured_columns = rows.front().size();
  rows.front().emplace_back("parameters");
  for (const ComparedMethod* entrant : ranked(comparison)) {
    std::vector<std::string> row{std::to_string(rows.size()), labelled_name(*entrant), final_text(*entrant)};
    if (entrant->final) {
      const std::vector<PlotPoint> points = measured_series(*entrant).points;
      const std::optional<double> slope = slope_of(*entrant);
      row.insert(row.end(), {to_string(points.back().low, 3), to_string(points.back().high, 3),
                             slope ? fmt::format("{:.2f}", *slope) : "", to_string(entrant->seconds.back(), 2)});
    }
    row.resize(measured_columns);
    row.push_back(parameters_text(*entrant));
    rows.push_back(std::move(row));
  }
  return rows;
}

std::vector<std::string> comparison_notes(const Comparison& comparison) {
  std::vector<std::string> notes;
  std::string with_horizon;
  for (const ComparedMethod& entrant : comparison.methods) {
    if (entrant.needs_horizon) with_horizon += (with_horizon.empty() ? "" : ", ") + entrant.name;
  }
  if (!with_horizon.empty())
    notes.push_back("Given the budget as a horizon, and so without a slope: " + with_horizon + ".");
  for (const auto& [name, reason] : comparison.left_out) notes.push_back(fmt::format("Left out: {} {}.", name, reason));
  return notes;
}

}  // namespace

Options protocol_options(CompareOptions& options) {
  return {{"--steps", "N", "The budget of each run, in oracle calls", {options.oracle_calls, 2, most_steps}},
          {"--tuning-steps", "N", "The budget of each validation run", {options.tuning_calls, 2, most_steps}},
          {"--trials", "N", "The parameter settings that each method tries (default 24)", {options.trials, 1, 100'000}},
          {"--replicas", "N", "The fresh runs to average (default 10)", {options.runs, 1, detail::most_replicas}},
          threads_option(options.threads),
          seed_option(options.seed)};
}

Comparison compare_with_progress(Host& host, const Oracle<double>& oracle, CompareOptions options) {
  ProgressLine line(host);
  const detail::Stopwatch stopwatch;
  options.progress = [&](Index done, Index total) {
    if (line.due(stopwatch.seconds())) line.show(fmt::format("{} of {} tunings and runs", done, total));
  };
  Comparison comparison = compare(oracle, options);
  for (const ComparedMethod& entrant : comparison.methods) {
    if (const std::string note = contradiction_of(entrant, comparison.measure); !note.empty()) host.tell(note);
  }
  return comparison;
}

Json comparison_json(const Comparison& comparison, const CompareOptions& options) {
  const std::vector<const ComparedMethod*> order = ranked(comparison);
  Json methods = Json::array();
  Json seconds = Json::object();
  for (const ComparedMethod& entrant : comparison.methods) {
    const Series series = measured_series(entrant);
    Json curve = Json::array();
    for (const auto& [steps, calls, spread] : entrant.curve) {
      curve.push_back(
          {{"oracle_calls", calls}, {"mean", spread.mean()}, {"min", spread.smallest()}, {"max", spread.largest()}});
    }
    methods.push_back({{"name", entrant.name},
                       {"method", name_of(entrant.method)},
                       {"reconstruction", is_reconstruction(entrant.method)},
                       {"tuned", entrant.tuned},
                       {"schedule", schedule_json<double>(entrant.method, entrant.schedule)},
                       {"parameters", entrant.parameters},
                       {"final", json_number(entrant.final)},
                       {"slope", json_number(slope_of(entrant))},
                       {"curve", curve},
                       {"rank", 1 + (std::ranges::find(order, &entrant) - order.begin())},
                       {"needs_horizon", entrant.needs_horizon},
                       {"colour", colour_code(series.colour)}});
    seconds[entrant.name] = entrant.seconds;
  }
  Json left_out = Json::array();
  for (const auto& [name, reason] : comparison.left_out) left_out.push_back({{"name", name}, {"reason", reason}});
  return {{"measure", name_of(comparison.measure)},
          {"oracle_calls", options.oracle_calls},
          {"tuning_calls", options.tuning_calls.value_or(options.oracle_calls)},
          {"trials", options.trials},
          {"replicas", options.runs},
          {"seed", options.seed},
          {"methods", methods},
          {"left_out", left_out},
          {"seconds", seconds}};
}

std::string comparison_summary(const Comparison& comparison, const CompareOptions& options) {
  std::string notes;
  for (const std::string& note : comparison_notes(comparison)) notes += (notes.empty() ? "\n" : "") + note + "\n";
  return protocol_sentence(comparison, options) + "\n\n" + aligned(comparison_rows(comparison, false)) + notes;
}

void add_comparison(Page& page, const Comparison& comparison, const CompareOptions& options, const std::string& title) {
  page.paragraph(protocol_sentence(comparison, options) +
                 " A slope is fitted to the last decade. A reconstruction follows a published description, and may "
                 "differ from its authors' method.");
  std::vector<std::size_t> colours;
  for (const ComparedMethod* entrant : ranked(comparison)) colours.push_back(colour_of(entrant->method));
  page.table(comparison_rows(comparison, true), "methods", colours);
  for (const std::string& note : comparison_notes(comparison)) page.paragraph(note);

  constexpr std::size_t leaders = 5;
  const auto leads = [](const ComparedMethod&, std::size_t rank) { return rank <= leaders; };
  const std::string shown = comparison.methods.size() > leaders ? "The best five" : "The methods";
  page.plot(ranked_plot(comparison, Cost::oracle_calls, shown + ", by oracle calls", leads));
  page.plot(ranked_plot(comparison, Cost::seconds, shown + ", by seconds", leads));

  page.subheading("Each method, by oracle calls");
  page.paragraph(
      "All panels have the same axes. A band runs from the best run to the worst, and the grey curve is the method "
      "that ranks first.");
  page.panels(method_panels(comparison, Cost::oracle_calls), title);

  page.subheading("Each method, by seconds");
  page.paragraph(
      "The same runs, against the processor time of the quickest. This compares code as well as methods: single-call, "
      "storm and "
      "adaptive have faster code for many problems, and the baselines have none.");
  page.panels(method_panels(comparison, Cost::seconds), title + " by seconds");

  const std::vector<Plot> bounds = bound_panels(comparison);
  if (bounds.empty()) return;
  page.subheading("Proved bounds");
  page.paragraph(
      "The black curve is the bound that is proved for the schedule, if the operator is monotone, the samples are "
      "unbiased and the constants are valid.");
  page.panels(bounds, title + ": proved bounds");
}

}  // namespace halpern::requests
