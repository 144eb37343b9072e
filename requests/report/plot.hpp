#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "halpern/methods/method.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern::requests {

struct PlotPoint {
  double x = 0;
  double y = 0;
  /// The band around y; none where they are equal.
  double low = y;
  double high = y;
};

enum class Stroke { solid, dashed, dotted };

/// Colours are numbered from 0. These two are no method's.
inline constexpr std::size_t bound_colour = 1000;
inline constexpr std::size_t backdrop_colour = 1001;

/// The same in every plot, whichever other methods are there.
std::size_t colour_of(Method method, Index own_number = 0);
/// As in "#0072b2".
std::string_view colour_code(std::size_t colour);

struct Series {
  std::string name;
  std::size_t colour = 0;
  Stroke stroke = Stroke::solid;
  bool show_slope = true;
  std::vector<PlotPoint> points{};
  std::string remark{};  ///< in the legend, in place of the slope
};

struct AxisRange {
  double low = 0;
  double high = 0;
};

/// Curves on log-log axes. A point that is not positive is left out of the picture, but not of the data. A series in
/// backdrop_colour repeats another plot's, and is left out of the data.
struct Plot {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Series> series{};
  bool small = false;      ///< one of many, without a legend
  std::string subtitle{};  ///< of a small one
  /// Plots with the same ranges have the same axes, and a curve may leave them. Otherwise the axes fit the curves.
  std::optional<AxisRange> x_range{};
  std::optional<AxisRange> y_range{};
};

inline bool drawable(double value) { return value > 0 && value < 1e308; }

/// The least-squares slope of log y against log x over the last decade of x.
std::optional<double> fitted_slope(const std::vector<PlotPoint>& points);

/// The columns series, x, y, low and high, of one or more plots with the same labels.
std::vector<std::vector<std::string>> plot_rows(const std::vector<Plot>& plots);

}  // namespace halpern::requests
