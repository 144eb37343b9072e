#pragma once

#include "cli/command.hpp"
#include "cli/report/plot.hpp"

namespace halpern::cli {

/// --report.
Options report_option();

/// One HTML page with no script and no outside resource. Every argument is text, never markup.
class Page {
 public:
  explicit Page(std::string title) : title_(std::move(title)) {}

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  void verbatim(std::string_view text);
  /// The first row names the columns. The page shows the first 200, and its CSV file holds all.
  void table(const std::vector<std::vector<std::string>>& rows, std::string_view file_name);
  /// With links that save it as SVG and its data as CSV.
  void plot(const Plot& plot);

  /// Adds the command, the seed and the version, and writes the page to --report.
  void write(const Arguments& arguments);

 private:
  std::string title_;
  std::string body_;
};

}  // namespace halpern::cli
