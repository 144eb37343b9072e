#include "cli/report/bounds_report.hpp"

#include "cli/report/page.hpp"

namespace halpern::cli {

void write_bounds_report(const Arguments& arguments, const std::string& summary,
                         const std::vector<PowerBound>& bounds) {
  if (!arguments.has("--report")) return;
  Plot plot{"Proved bounds", "steps", "rms residual"};
  for (const auto& [name, constant, rate] : bounds) {
    Series series{.name = name, .colour = plot.series.size()};
    for (int half_decades = 0; half_decades <= 18; ++half_decades) {
      const double t = pow(10, half_decades / 2.0);
      series.points.push_back({t, constant / pow(t, rate)});
    }
    plot.series.push_back(series);
  }
  Page page("halpern certify schedule");
  page.verbatim(summary);
  if (!bounds.empty()) page.plot(plot);
  page.write(arguments);
}

}  // namespace halpern::cli
