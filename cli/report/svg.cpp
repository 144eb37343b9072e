#include "cli/report/svg.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "cli/report/escape.hpp"

namespace halpern::cli {
namespace {

constexpr std::array<const char*, 12> palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
                                              "#7f3c8d", "#8c564b", "#999933", "#444444", "#882255", "#117777"};

/// A logarithmic axis from one pixel to another. It fits its values, and reaches to at least two powers of ten.
class Axis {
 public:
  Axis(double from, double to) : from_(from), to_(to) {}

  void include(double value) {
    if (!drawable(value)) return;
    lowest_ = std::min(lowest_, std::log10(value));
    highest_ = std::max(highest_, std::log10(value));
  }

  [[nodiscard]] double at_exponent(double exponent) const {
    return from_ + (to_ - from_) * std::clamp((exponent - first()) / (last() - first()), 0.0, 1.0);
  }
  [[nodiscard]] double at(double value) const { return value > 0 ? at_exponent(std::log10(value)) : from_; }

  [[nodiscard]] std::vector<int> labelled_exponents() const {
    constexpr double pixels_per_label = 34;
    const int stride = static_cast<int>(std::ceil((last() - first()) * pixels_per_label / std::abs(to_ - from_)));
    std::vector<int> exponents;
    for (auto exponent = static_cast<int>(std::floor(last())); exponent >= first(); exponent -= stride) {
      exponents.push_back(exponent);
    }
    return exponents;
  }

 private:
  [[nodiscard]] double last() const {
    if (highest_ < lowest_) return 1;
    return std::floor(highest_) >= lowest_ ? highest_ : std::ceil(highest_);
  }
  [[nodiscard]] double first() const { return std::min(lowest_, std::floor(last()) - 1); }

  double from_;
  double to_;
  double lowest_ = 1000;
  double highest_ = -1000;
};

struct Frame {
  double width;
  double height;
  double right;  ///< of the axes; the legend is beyond it
  static constexpr double left = 62;
  static constexpr double top = 32;
  [[nodiscard]] double bottom() const { return height - 44; }
};

Frame frame_of(const Plot& plot) { return plot.small ? Frame{320, 210, 300} : Frame{960, 420, 630}; }

std::string label(double x, double y, std::string_view anchor, std::string_view markup, std::string_view extra = "") {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}' {}>{}</text>\n", x, y, anchor, extra, markup);
}

std::string power_label(int exponent) {
  return fmt::format("10<tspan dy='-5' font-size='9'>{}{}</tspan>", exponent < 0 ? "−" : "", std::abs(exponent));
}

std::string stroke_of(const Series& series) {
  constexpr std::array<const char*, 3> dashes{"none", "7 4", "2 3"};
  return fmt::format("fill='none' stroke='{}' stroke-width='1.8' stroke-dasharray='{}'",
                     palette[series.colour % palette.size()], dashes[static_cast<std::size_t>(series.stroke)]);
}

std::string draw_axes(const Plot& plot, const Frame& frame, const Axis& x, const Axis& y) {
  std::string grid;
  std::string svg;
  for (const int exponent : x.labelled_exponents()) {
    grid += fmt::format("M{:.1f} {}V{}", x.at_exponent(exponent), Frame::top, frame.bottom());
    svg += label(x.at_exponent(exponent), frame.bottom() + 18, "middle", power_label(exponent));
  }
  for (const int exponent : y.labelled_exponents()) {
    grid += fmt::format("M{} {:.1f}H{}", Frame::left, y.at_exponent(exponent), frame.right);
    svg += label(Frame::left - 6, y.at_exponent(exponent) + 4, "end", power_label(exponent));
  }
  svg += fmt::format("<path d='{}' stroke='#e2e2e2'/>\n<path d='M{} {}V{}H{}' fill='none' stroke='#666'/>\n", grid,
                     Frame::left, Frame::top, frame.bottom(), frame.right);
  svg += label(Frame::left, 18, "start", escape_markup(plot.title), "font-size='14' font-weight='bold'");
  svg += label((Frame::left + frame.right) / 2, frame.height - 8, "middle", escape_markup(plot.x_label));
  return svg + label(-(Frame::top + frame.bottom()) / 2, 14, "middle", escape_markup(plot.y_label),
                     "transform='rotate(-90)'");
}

std::string draw_series(const Series& series, const Axis& x, const Axis& y) {
  std::string line;
  std::string upper;
  std::string lower;
  bool has_band = false;
  std::vector<PlotPoint> shown;
  for (const PlotPoint& point : series.points) {
    if (!drawable(point.x) || !drawable(point.y)) continue;
    const auto place = [&](double value) { return fmt::format("{:.1f},{:.1f} ", x.at(point.x), y.at(value)); };
    line += place(point.y);
    upper += place(point.high);
    lower.insert(0, place(point.low));
    has_band = has_band || point.low < point.high;
    shown.push_back(point);
  }
  const char* colour = palette[series.colour % palette.size()];
  if (shown.size() == 1) {
    return fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3' fill='{}'/>\n", x.at(shown[0].x), y.at(shown[0].y),
                       colour);
  }
  const std::string band =
      has_band ? fmt::format("<polygon points='{}{}' fill='{}' opacity='0.13'/>\n", upper, lower, colour) : "";
  return band + fmt::format("<polyline points='{}' {}><title>{}</title></polyline>\n", line, stroke_of(series),
                            escape_markup(series.name));
}

std::string draw_legend(const Plot& plot, const Frame& frame) {
  std::string svg;
  double y = Frame::top + 8;
  for (const Series& series : plot.series) {
    svg += fmt::format("<path d='M{} {}h26' {}/>\n", frame.right + 16, y - 4, stroke_of(series));
    svg += label(frame.right + 48, y, "start", escape_markup(series.name));
    if (const std::optional<double> slope = series.show_slope ? fitted_slope(series.points) : std::nullopt) {
      svg += label(frame.width - 6, y, "end", fmt::format("slope {:.2f}", *slope), "fill='#555'");
    }
    y += 20;
  }
  return svg;
}

std::string draw_plot(const Plot& plot) {
  const Frame frame = frame_of(plot);
  Axis x(Frame::left, frame.right);
  Axis y(frame.bottom(), Frame::top);
  for (const Series& series : plot.series) {
    for (const PlotPoint& point : series.points) {
      x.include(point.x);
      if (!drawable(point.x) || !drawable(point.y)) continue;
      y.include(point.y * 1.2);
      y.include(point.y / 1.2);
    }
  }
  std::string svg = draw_axes(plot, frame, x, y);
  for (const Series& series : plot.series) svg += draw_series(series, x, y);
  return plot.small ? svg : svg + draw_legend(plot, frame);
}

}  // namespace

std::string to_svg(const std::vector<Plot>& plots) {
  std::string body;
  double width = 0;
  double height = 0;
  for (const Plot& plot : plots) {
    body += fmt::format("<g transform='translate(0 {})'>\n{}</g>\n", height, draw_plot(plot));
    width = std::max(width, frame_of(plot).width);
    height += frame_of(plot).height;
  }
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {0} {1}' width='{0}' height='{1}' role='img' "
      "font-family='sans-serif' font-size='12'>\n<rect width='{0}' height='{1}' fill='white'/>\n{2}</svg>\n",
      width, height, body);
}

}  // namespace halpern::cli
