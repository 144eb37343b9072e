#include "requests/experiments/comparison_plots.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "halpern/solve/built_in.hpp"

namespace halpern::requests {
namespace {

std::string numbered(std::size_t rank, const std::string& name) { return fmt::format("{}. {}", rank, name); }

Plot empty_plot(const Comparison& comparison, Cost cost) {
  return {"", cost == Cost::seconds ? "seconds" : "oracle calls", std::string(name_of(comparison.measure))};
}

/// Axes for all the methods. A run that blows up, or one that reaches rounding error, must not flatten the others.
Plot shared_axes(const Comparison& comparison, Cost cost) {
  constexpr double widest_costs = 1e4;
  constexpr double most_over_start = 10;
  constexpr double most_under_median = 1000;
  AxisRange costs{infinity<double>(), 0};
  double start = infinity<double>();
  double highest = 0;
  std::vector<double> lowest;
  for (const ComparedMethod& entrant : comparison.methods) {
    std::vector<PlotPoint> points = measured_series(entrant, cost).points;
    std::erase_if(points, [](const PlotPoint& point) { return !drawable(point.x) || !drawable(point.y); });
    if (points.empty()) continue;
    costs = {std::min(costs.low, points.front().x), std::max(costs.high, points.back().x)};
    start = std::min(start, points.front().y);
    highest = std::max(highest, std::ranges::max(points, {}, &PlotPoint::y).y);
    lowest.push_back(std::ranges::min(points, {}, &PlotPoint::y).y);
  }
  Plot plot = empty_plot(comparison, cost);
  if (lowest.empty()) return plot;
  std::ranges::sort(lowest);
  plot.x_range = {std::max(costs.low, costs.high / widest_costs), costs.high};
  plot.y_range = {std::max(lowest.front(), lowest[lowest.size() / 2] / most_under_median),
                  std::min(highest, most_over_start * start)};
  return plot;
}

Series without_band(Series series) {
  for (PlotPoint& point : series.points) point = {point.x, point.y};
  return series;
}

}  // namespace

std::vector<const ComparedMethod*> ranked(const Comparison& comparison) {
  std::vector<const ComparedMethod*> order;
  order.reserve(comparison.methods.size());
  for (const ComparedMethod& entrant : comparison.methods) order.push_back(&entrant);
  std::ranges::sort(order, {}, [](const ComparedMethod* entrant) {
    return std::pair(entrant->final.value_or(infinity<double>()), entrant);
  });
  return order;
}

std::string labelled_name(const ComparedMethod& entrant) {
  return entrant.name + detail::provenance_label(entrant.provenance);
}

std::string final_text(const ComparedMethod& entrant) {
  return entrant.final ? to_string(*entrant.final, 3) : "diverged";
}

Series measured_series(const ComparedMethod& entrant, Cost cost) {
  Series series{.name = labelled_name(entrant), .colour = colour_of(entrant.method, entrant.own_number)};
  series.show_slope = !entrant.needs_horizon;
  if (entrant.name.ends_with("-certified")) series.stroke = Stroke::dashed;
  if (entrant.name.ends_with("-paper")) series.stroke = Stroke::dotted;
  for (std::size_t k = 0; k < entrant.curve.size(); ++k) {
    const auto& [steps, calls, errors] = entrant.curve[k];
    const double x = cost == Cost::seconds ? entrant.seconds[k] : static_cast<double>(calls);
    series.points.push_back({x, errors.mean(), errors.smallest(), errors.largest()});
  }
  return series;
}

Plot ranked_plot(const Comparison& comparison, Cost cost, std::string title,
                 const std::function<bool(const ComparedMethod&, std::size_t rank)>& is_shown) {
  Plot plot = shared_axes(comparison, cost);
  plot.title = std::move(title);
  std::size_t rank = 0;
  for (const ComparedMethod* entrant : ranked(comparison)) {
    if (!is_shown(*entrant, ++rank)) continue;
    Series& series = plot.series.emplace_back(without_band(measured_series(*entrant, cost)));
    series.name = numbered(rank, series.name);
    const bool timed = cost == Cost::seconds && entrant->final;
    series.remark = timed ? to_string(entrant->seconds.back(), 2) + " s" : final_text(*entrant);
  }
  return plot;
}

std::vector<Plot> method_panels(const Comparison& comparison, Cost cost) {
  const Plot axes = shared_axes(comparison, cost);
  const std::vector<const ComparedMethod*> order = ranked(comparison);
  std::vector<Plot> panels;
  for (const ComparedMethod* entrant : order) {
    Plot& panel = panels.emplace_back(axes);
    panel.small = true;
    panel.title = numbered(panels.size(), entrant->name);
    panel.subtitle = final_text(*entrant) + detail::provenance_label(entrant->provenance);
    if (entrant != order.front()) {
      panel.series.push_back(without_band(measured_series(*order.front(), cost)));
      panel.series.back().colour = backdrop_colour;
    }
    panel.series.push_back(measured_series(*entrant, cost));
  }
  return panels;
}

std::vector<Plot> bound_panels(const Comparison& comparison) {
  std::vector<Plot> panels;
  AxisRange errors{infinity<double>(), 0};
  for (const ComparedMethod* entrant : ranked(comparison)) {
    const std::optional<Guarantee>& guarantee = entrant->guarantee;
    if (!guarantee) continue;
    Series bound{.name = entrant->name + " bound", .colour = bound_colour};
    for (const CurvePoint& point : entrant->curve) {
      const std::optional<double> value =
          comparison.measure == Measure::gap ? guarantee->gap_bound(point.steps) : guarantee->bound(point.steps);
      if (!value || !drawable(*value)) continue;
      bound.points.push_back({static_cast<double>(point.oracle_calls), *value});
      errors.high = std::max(errors.high, *value);
      errors.low = std::min(errors.low, drawable(point.measure.mean()) ? point.measure.mean() : *value);
    }
    if (bound.points.empty()) continue;
    Plot& panel = panels.emplace_back(shared_axes(comparison, Cost::oracle_calls));
    panel.small = true;
    panel.title = entrant->name;
    panel.subtitle = final_text(*entrant) + ", bound " + to_string(bound.points.back().y, 3, Rounding::up);
    panel.series = {measured_series(*entrant), bound};
  }
  for (Plot& panel : panels) panel.y_range = errors;
  return panels;
}

}  // namespace halpern::requests
