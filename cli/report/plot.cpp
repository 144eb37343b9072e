#include "cli/report/plot.hpp"

#include <fmt/core.h>

#include <cmath>

namespace halpern::cli {

std::optional<double> fitted_slope(const std::vector<PlotPoint>& points) {
  double count = 0;
  double sum_x = 0;
  double sum_y = 0;
  double sum_xx = 0;
  double sum_xy = 0;
  for (const PlotPoint& point : points) {
    if (10 * point.x < points.back().x) continue;
    if (!drawable(point.x) || !drawable(point.y)) return std::nullopt;
    const double x = std::log(point.x / points.back().x);
    const double y = std::log(point.y);
    count += 1;
    sum_x += x;
    sum_y += y;
    sum_xx += x * x;
    sum_xy += x * y;
  }
  if (count < 3) return std::nullopt;
  return (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x * sum_x);
}

std::vector<std::vector<std::string>> plot_rows(const Plot& plot) {
  std::vector<std::vector<std::string>> rows{{"series", plot.x_label, plot.y_label, "low", "high"}};
  for (const Series& series : plot.series) {
    for (const PlotPoint& point : series.points) {
      std::vector<std::string>& row = rows.emplace_back(1, series.name);
      for (const double value : {point.x, point.y, point.low, point.high}) row.push_back(fmt::format("{}", value));
    }
  }
  return rows;
}

}  // namespace halpern::cli
