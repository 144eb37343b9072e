#include "cli/experiments/comparison_output.hpp"

#include <fmt/core.h>

#include "cli/method_options.hpp"
#include "cli/solve/solve_json.hpp"
#include "cli/terminal.hpp"
#include "halpern/solve/driver.hpp"

namespace halpern::cli {
namespace {

std::string labelled_name(const ComparedMethod& entrant) {
  return entrant.name + detail::provenance_label(entrant.method);
}

Series measured_series(const ComparedMethod& entrant) {
  const auto* baseline = std::ranges::find(baseline_methods, entrant.method);
  Series series{.name = labelled_name(entrant),
                .colour = is_baseline(entrant.method)
                              ? 2 + static_cast<std::size_t>(baseline - baseline_methods.begin())
                          : entrant.method == Method::storm ? 1U
                                                            : 0U};
  if (!entrant.tuned) series.stroke = entrant.name.ends_with("-paper") ? Stroke::dotted : Stroke::dashed;
  for (const auto& [steps, calls, spread] : entrant.curve) {
    series.points.push_back({static_cast<double>(calls), spread.mean(), spread.smallest(), spread.largest()});
  }
  return series;
}

Plot bounds_plot(const Comparison& comparison, const std::string& title) {
  Plot plot{title + ": proved bounds", "oracle calls", std::string(name_of(comparison.measure))};
  for (const ComparedMethod& entrant : comparison.methods) {
    if (!entrant.guarantee) continue;
    const std::size_t colour = plot.series.size() / 2;
    Series bound{.name = entrant.name + " bound", .colour = colour, .stroke = Stroke::dashed};
    for (const CurvePoint& point : entrant.curve) {
      const std::optional<double> value = comparison.measure == Measure::gap ? entrant.guarantee->gap_bound(point.steps)
                                                                             : entrant.guarantee->bound(point.steps);
      if (value) bound.points.push_back({static_cast<double>(point.oracle_calls), *value});
    }
    if (bound.points.empty()) continue;
    plot.series.push_back(measured_series(entrant));
    plot.series.back().colour = colour;
    plot.series.back().stroke = Stroke::solid;
    plot.series.push_back(bound);
  }
  return plot;
}

std::string protocol_sentence(const Comparison& comparison, const CompareOptions& options) {
  return fmt::format(
      "Mean {} of {} fresh runs of {} oracle calls. Each tuned method tried {} settings on 3 validation seeds of {} "
      "calls.",
      name_of(comparison.measure), options.runs, options.oracle_calls, options.trials,
      options.tuning_calls.value_or(options.oracle_calls));
}

std::vector<std::vector<std::string>> comparison_rows(const Comparison& comparison) {
  std::vector<std::vector<std::string>> rows{{"method", "final", "least", "greatest", "slope", "a", "c", "H", "power"}};
  for (const ComparedMethod& entrant : comparison.methods) {
    const Schedule<double>& schedule = entrant.schedule;
    const Series series = measured_series(entrant);
    const std::optional<double> slope = entrant.final ? fitted_slope(series.points) : std::nullopt;
    rows.push_back({labelled_name(entrant), entrant.final ? to_string(*entrant.final, 3) : "diverged",
                    entrant.final ? to_string(series.points.back().low, 3) : "",
                    entrant.final ? to_string(series.points.back().high, 3) : "",
                    slope ? fmt::format("{:.2f}", *slope) : "", to_string(schedule.a, 4),
                    detail::uses_c(entrant.method) ? to_string(schedule.c, 4) : "", to_string(schedule.H, 4),
                    to_string(schedule.power, 4)});
  }
  return rows;
}

}  // namespace

Options protocol_options() {
  return {{"--steps", "N", "The budget of each run, in oracle calls"},
          {"--tuning-steps", "N", "The budget of each validation run"},
          {"--trials", "N", "The parameter settings that each method tries (default 24)"},
          {"--replicas", "N", "The fresh runs to average (default 10)"},
          threads_option()};
}

CompareOptions compare_options(const Arguments& arguments, CompareOptions defaults) {
  CompareOptions options = std::move(defaults);
  options.oracle_calls = arguments.integer("--steps", 2, most_steps).value_or(options.oracle_calls);
  options.tuning_calls = arguments.integer("--tuning-steps", 2, most_steps);
  options.trials = static_cast<int>(arguments.integer("--trials", 1, 100'000).value_or(options.trials));
  options.runs = replicas_option(arguments).value_or(options.runs);
  options.constants = stated_constants(arguments);
  options.seed = arguments.seed();
  options.threads = arguments.threads();
  return options;
}

Comparison compare_with_progress(const Host& host, const Oracle<double>& oracle, CompareOptions options) {
  ProgressLine line(host);
  const detail::Stopwatch stopwatch;
  options.progress = [&](Index done, Index total) {
    if (line.due(stopwatch.seconds())) line.show(fmt::format("{} of {} tunings and runs", done, total));
  };
  return compare(oracle, options);
}

Json comparison_json(const Comparison& comparison, const CompareOptions& options) {
  Json methods = Json::array();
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
                       {"final", json_number(entrant.final)},
                       {"slope", json_number(fitted_slope(series.points))},
                       {"curve", curve}});
  }
  return {{"measure", name_of(comparison.measure)},
          {"oracle_calls", options.oracle_calls},
          {"tuning_calls", options.tuning_calls.value_or(options.oracle_calls)},
          {"trials", options.trials},
          {"replicas", options.runs},
          {"seed", options.seed},
          {"methods", methods}};
}

std::string comparison_summary(const Comparison& comparison, const CompareOptions& options) {
  return protocol_sentence(comparison, options) + "\n\n" + aligned(comparison_rows(comparison));
}

Plot comparison_plot(const Comparison& comparison, const std::string& title) {
  Plot plot{title, "oracle calls", std::string(name_of(comparison.measure))};
  for (const ComparedMethod& entrant : comparison.methods) plot.series.push_back(measured_series(entrant));
  return plot;
}

void add_comparison(Page& page, const Comparison& comparison, const CompareOptions& options, const std::string& title) {
  page.paragraph(protocol_sentence(comparison, options) +
                 " A band runs from the best run to the worst, and a slope is fitted to the last decade. A "
                 "reconstruction follows a published description, and may differ from its authors' method.");
  page.plot(comparison_plot(comparison, title));
  page.table(comparison_rows(comparison), "methods");
  if (const Plot bounds = bounds_plot(comparison, title); !bounds.series.empty()) page.plot(bounds);
}

}  // namespace halpern::cli
