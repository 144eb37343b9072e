#include "requests/solve/solve_trace.hpp"

#include <fmt/core.h>

#include "halpern/solve/built_in.hpp"

namespace halpern::requests {
namespace {

/// The residual's bound is on its root mean square, and the gap's on its mean.
template <Scalar T>
Plot trace_plot(const Replicas<T>& runs, const std::string& name, bool of_gap) {
  const std::string measure = of_gap ? "gap" : "residual";
  const std::string averaged = fmt::format("{} of {} replicas", of_gap ? "mean" : "rms", runs.count);
  const Method method = runs.first.method;
  Series measured{.name = runs.count > 1 ? averaged : name + detail::provenance_label(method),
                  .colour = colour_of(method)};
  const auto* built_in = detail::find_built_in<T>(method);
  measured.show_slope = built_in == nullptr || !built_in->definition.info().needs_horizon;
  Series proved{.name = "proved bound", .colour = bound_colour, .stroke = Stroke::dashed};
  const std::optional<Guarantee>& guarantee = runs.first.guarantee;
  for (const auto& [steps, row] : runs.trace) {
    const Spread<T>& spread = of_gap ? row.gap : row.residual;
    if (spread.count() == 0) continue;
    const auto t = static_cast<double>(steps);
    measured.points.push_back({t, to_double(of_gap ? spread.mean() : spread.root_mean_square()),
                               to_double(spread.smallest()), to_double(spread.largest())});
    if (!guarantee) continue;
    if (const auto bound = of_gap ? guarantee->gap_bound(steps) : guarantee->bound(steps))
      proved.points.push_back({t, *bound});
  }
  Plot plot{"The " + measure, "steps", measure, {measured}};
  if (!proved.points.empty()) plot.series.push_back(proved);
  return plot;
}

template <Scalar T>
std::vector<std::vector<std::string>> point_rows(const ProblemFile<T>& file, const Vector<T>& point) {
  const std::optional<Index> x_size = file.problem->x_size();
  std::vector<std::vector<std::string>> rows{{"coordinate", "name", "value"}};
  for (Index i = 0; i < point.size(); ++i) {
    const bool in_y = x_size && i >= *x_size;
    const Index at = in_y ? i - *x_size : i;
    const std::vector<std::string>& names = in_y ? file.y_names : file.x_names;
    rows.push_back({fmt::format("{}{}",
                                in_y     ? 'y'
                                : x_size ? 'x'
                                         : 'z',
                                at + 1),
                    at < std::ssize(names) ? names[at] : "", to_string(point[i])});
  }
  return rows;
}

}  // namespace

template <Scalar T>
std::vector<std::vector<std::string>> trace_rows(const Replicas<T>& runs) {
  std::vector<std::vector<std::string>> rows{{"steps", "oracle_calls", "seconds", "residual", "gap", "objective",
                                              "bound", "replicas", "residual_rms", "residual_min", "residual_max"}};
  for (const auto& [steps, row] : runs.trace) {
    const auto mean = [](const Spread<T>& spread) { return spread.count() > 0 ? to_string(spread.mean()) : ""; };
    const std::optional<double> bound = runs.first.guarantee ? runs.first.guarantee->bound(steps) : std::nullopt;
    rows.push_back({std::to_string(steps), std::to_string(row.oracle_calls), fmt::format("{:.6f}", row.seconds),
                    mean(row.residual), mean(row.gap), mean(row.objective), bound ? to_string(*bound) : "",
                    std::to_string(row.residual.count())});
    for (const T& value : {row.residual.root_mean_square(), row.residual.smallest(), row.residual.largest()}) {
      rows.back().push_back(row.residual.count() > 0 ? to_string(value) : "");
    }
  }
  if (runs.count == 1) {
    for (auto& row : rows) row.resize(row.size() - 4);
  }
  return rows;
}

template <Scalar T>
Page solve_report(Page page, const ProblemFile<T>& file, const Replicas<T>& runs, const std::string& method,
                  const std::string& summary) {
  page.verbatim(summary);
  page.paragraph(std::string("A slope is fitted to the last decade. ") +
                 (runs.count > 1 ? "A band runs from the best replica to the worst."
                                 : "A proved bound is on the average over seeds, not on one run."));
  for (const bool of_gap : {false, true}) {
    if (const Plot plot = trace_plot(runs, method, of_gap); !plot.series.front().points.empty()) page.plot(plot);
  }
  if (runs.status != Status::diverged && runs.status != Status::infeasible) {
    page.heading(runs.count > 1 ? "The first replica's point" : "The point");
    page.table(point_rows(file, runs.first.point), "point");
  }
  return page;
}

#define HALPERN_INSTANTIATE_SOLVE_TRACE(T)                                       \
  template std::vector<std::vector<std::string>> trace_rows(const Replicas<T>&); \
  template Page solve_report(Page, const ProblemFile<T>&, const Replicas<T>&, const std::string&, const std::string&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_SOLVE_TRACE)

}  // namespace halpern::requests
