#pragma once

#include <optional>
#include <string>
#include <vector>

namespace halpern::cli {

struct PlotPoint {
  double x = 0;
  double y = 0;
  /// The band around y; none where they are equal.
  double low = y;
  double high = y;
};

enum class Stroke { solid, dashed, dotted };

struct Series {
  std::string name;
  std::size_t colour = 0;
  Stroke stroke = Stroke::solid;
  bool show_slope = true;
  std::vector<PlotPoint> points{};
};

/// Curves on log-log axes. A point that is not positive is left out of the picture, but not of the data.
struct Plot {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Series> series{};
  bool small = false;  ///< one of many, without a legend
};

inline bool drawable(double value) { return value > 0 && value < 1e308; }

/// The least-squares slope of log y against log x over the last decade of x.
std::optional<double> fitted_slope(const std::vector<PlotPoint>& points);

/// The columns series, x, y, low and high.
std::vector<std::vector<std::string>> plot_rows(const Plot& plot);

}  // namespace halpern::cli
