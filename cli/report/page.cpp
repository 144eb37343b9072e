#include "cli/report/page.hpp"

#include <fmt/core.h>

#include <cctype>

#include "cli/report/escape.hpp"
#include "cli/report/svg.hpp"
#include "cli/terminal.hpp"
#include "halpern/version.hpp"

namespace halpern::cli {
namespace {

constexpr std::string_view page_style = R"(
body { font: 15px/1.5 sans-serif; color: #222; background: white; max-width: 1000px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.5em; overflow-wrap: anywhere } h2 { font-size: 1.15em; margin-top: 1.8em }
pre { background: #f5f5f5; padding: .8em; white-space: pre-wrap; overflow-wrap: anywhere; font-size: 13px }
table { border-collapse: collapse; font-size: 13px } th { text-align: left; border-bottom: 1px solid #888 }
th, td { padding: .15em 1.2em .15em 0; vertical-align: top } td { border-bottom: 1px solid #eee }
td:first-child { white-space: nowrap } .table { overflow-x: auto }
figure { display: inline-block; margin: .6em 0; max-width: 100% } svg { max-width: 100%; height: auto; display: block }
figcaption, .save { font-size: 12px } figcaption { margin-left: 62px }
)";

std::string download_link(std::string_view name, std::string_view extension, const std::string& url) {
  std::string file;
  for (const unsigned char c : name) file += c < 128 && std::isalnum(c) != 0 ? static_cast<char>(c) : '-';
  return fmt::format("<a download='{}.{}' href='{}'>Save {}</a>", file, extension, url,
                     extension == "csv" ? "CSV" : "SVG");
}

std::string csv_link(std::string_view name, const std::vector<std::vector<std::string>>& rows) {
  // Without the byte-order mark a spreadsheet would read names in the system's code page.
  return download_link(name, "csv", data_url("text/csv", "\xEF\xBB\xBF" + to_csv(rows)));
}

}  // namespace

Options report_option() { return {{"--report", "FILE.html", "Write a page with plots, which works offline"}}; }

void Page::heading(std::string_view text) { body_ += "<h2>" + escape_markup(text) + "</h2>\n"; }

void Page::paragraph(std::string_view text) { body_ += "<p>" + escape_markup(text) + "</p>\n"; }

void Page::verbatim(std::string_view text) {
  body_ += "<pre>";
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find('\n', begin), text.size());
    body_ += escape_markup(text.substr(begin, end - begin)) + "\n";
    begin = end + 1;
  }
  body_ += "</pre>\n";
}

void Page::table(const std::vector<std::vector<std::string>>& rows, std::string_view file_name) {
  constexpr std::size_t most_shown = 200;
  body_ += "<div class='table'><table>\n";
  for (std::size_t i = 0; i < rows.size() && i <= most_shown; ++i) {
    body_ += "<tr>";
    for (const std::string& cell : rows[i])
      body_ += fmt::format("<{0}>{1}</{0}>", i == 0 ? "th" : "td", escape_markup(cell));
    body_ += "</tr>\n";
  }
  const std::string more = rows.size() > most_shown + 1 ? fmt::format(" with all {} rows", rows.size() - 1) : "";
  body_ += "</table></div>\n<p class='save'>" + csv_link(file_name, rows) + more + "</p>\n";
}

void Page::plot(const Plot& plot) {
  const std::string svg = to_svg({plot});
  body_ += fmt::format("<figure>{}<figcaption>{} · {}</figcaption></figure>\n", svg,
                       download_link(plot.title, "svg", data_url("image/svg+xml", svg)),
                       csv_link(plot.title, plot_rows(plot)));
}

void Page::write(const Arguments& arguments) {
  heading("To reproduce");
  verbatim(arguments.command_line());
  paragraph(fmt::format("Seed {}, halpern {}.", arguments.seed(), version()));
  write_file(
      *arguments.text("--report"),
      fmt::format(
          "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
          "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
          "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
          "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n{2}</body>\n</html>\n",
          escape_markup(title_), page_style, body_));
}

}  // namespace halpern::cli
