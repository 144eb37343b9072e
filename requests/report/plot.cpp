#include "requests/report/plot.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

namespace halpern::requests {

std::size_t colour_of(Method method, Index own_number) {
  // The second method of the user's own, and later ones, come after the built-in ones.
  if (own_number > 0) return static_cast<std::size_t>(Method::ps_ogda_horizon) + own_number - 1;
  return method == Method::automatic ? 0 : static_cast<std::size_t>(method) - 1;
}

std::string_view colour_code(std::size_t colour) {
  if (colour == bound_colour) return "#222222";
  if (colour == backdrop_colour) return "#bbbbbb";
  // In the order of Method. Methods that are often drawn together are far apart.
  constexpr auto palette = std::to_array<std::string_view>(
      {"#0072b2", "#d55e00", "#5d6d7e", "#117733", "#e69f00", "#cc79a7", "#8c564b", "#56b4e9",
       "#999933", "#c49c94", "#7f3c8d", "#86a8a0", "#117777", "#333333", "#009e73", "#e7298a",
       "#b8860b", "#17becf", "#332288", "#66a61e", "#b2182b", "#9e8cdb", "#6b4c00", "#ff7f6e"});
  return palette[colour % palette.size()];
}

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

std::vector<std::vector<std::string>> plot_rows(const std::vector<Plot>& plots) {
  std::vector<std::vector<std::string>> rows{{"series", plots.front().x_label, plots.front().y_label, "low", "high"}};
  for (const Plot& plot : plots) {
    for (const Series& series : plot.series) {
      if (series.colour == backdrop_colour) continue;
      for (const PlotPoint& point : series.points) {
        std::vector<std::string>& row = rows.emplace_back(1, series.name);
        for (const double value : {point.x, point.y, point.low, point.high}) row.push_back(fmt::format("{}", value));
      }
    }
  }
  return rows;
}

}  // namespace halpern::requests
