#include "requests/file_formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>

#include "halpern/io/input/text.hpp"

namespace halpern::requests {
namespace {

struct WrittenFormat {
  std::string_view flag;
  std::string_view name;
  std::string_view extensions;  ///< the usual one first
};

constexpr std::array written_formats{
    WrittenFormat{"--output", "JSON", ".json .txt"},
    WrittenFormat{"--report", "HTML", ".html .htm"},
    WrittenFormat{"--trace", "CSV", ".csv .txt .trace"},
    WrittenFormat{"--svg", "SVG", ".svg"},
    WrittenFormat{"--coq", "Coq source", ".v .txt"},
    WrittenFormat{"--latex", "LaTeX source", ".tex .ltx .txt"},
    WrittenFormat{"--checkpoint", "halpern's own format", ".checkpoint .ckpt .chk .ck .cp .bin .state .save"},
};

/// These promise no format.
constexpr std::string_view neutral_extensions = ".out .tmp .log .dat .result";

bool lists_extension(std::string_view list, std::string_view extension) {
  while (!list.empty()) {
    if (detail::take_word(list) == extension) return true;
  }
  return false;
}

/// The end of "run.1" or "tol_0.5_seed" is none.
bool is_extension(std::string_view ending) {
  const auto is_alphanumeric = [](unsigned char c) { return std::isalnum(c) != 0; };
  constexpr std::size_t longest = 10;
  return ending.size() > 1 && ending.size() <= longest && !detail::is_digit(ending[1]) &&
         std::ranges::all_of(ending.substr(1), is_alphanumeric);
}

}  // namespace

std::string misleading_name_note(std::string_view flag, const std::string& path) {
  const auto* format = std::ranges::find(written_formats, flag, &WrittenFormat::flag);
  const std::string extension = detail::lower_case(std::filesystem::path(path).extension().string());
  if (format == written_formats.end() || !is_extension(extension)) return "";
  if (lists_extension(format->extensions, extension) || lists_extension(neutral_extensions, extension)) return "";
  return fmt::format("warning: {} writes {} only, so {} will not be a {} file; end its name with {}", flag,
                     format->name, path, extension, format->extensions.substr(0, format->extensions.find(' ')));
}

}  // namespace halpern::requests
