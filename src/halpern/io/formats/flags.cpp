#include "halpern/io/formats/flags.hpp"

#include <fmt/core.h>

#include "halpern/scalars/names.hpp"

namespace halpern {
namespace {

constexpr detail::Names<TableKind, 2> table_kinds{{{TableKind::game, "game"}, {TableKind::robust_ls, "robust-ls"}}};
constexpr detail::Names<Scaling, 3> scalings{
    {{Scaling::standardize, "standardize"}, {Scaling::unit_rows, "unit-rows"}, {Scaling::none, "none"}}};
constexpr detail::Names<DecimalMark, 2> decimal_marks{{{DecimalMark::point, "point"}, {DecimalMark::comma, "comma"}}};

std::vector<std::string_view> given_flags(const ReadOptions& options) {
  std::vector<std::string_view> flags;
  const auto add = [&](std::string_view flag, const auto& value) {
    if (value) flags.push_back(flag);
  };
  add("--as", options.as);
  add("--row-minimizes", options.row_minimizes);
  add("--maximize", options.maximize);
  add("--target", options.target);
  add("--scale", options.scale);
  add("--x-radius", options.x_radius);
  add("--y-radius", options.y_radius);
  add("--weight", options.weight);
  add("--drop-text-columns", options.drop_text_columns);
  add("--drop-incomplete-rows", options.drop_incomplete_rows);
  add("--header", options.header);
  add("--row-names", options.row_names);
  add("--decimal", options.decimal);
  add("--encoding", options.encoding);
  return flags;
}

}  // namespace

TableKind parse_table_kind(std::string_view name) { return detail::value_in(table_kinds, name, "--as"); }
Scaling parse_scaling(std::string_view name) { return detail::value_in(scalings, name, "the scale"); }
DecimalMark parse_decimal_mark(std::string_view name) {
  return detail::value_in(decimal_marks, name, "the decimal mark");
}
std::string_view name_of(Scaling scaling) { return detail::name_in(scalings, scaling); }

void detail::refuse_flags(const Input& input, const ReadOptions& options, std::string_view what, FlagList refused) {
  for (const std::string_view flag : given_flags(options)) {
    if (std::ranges::count(refused, flag) > 0) input.fail(0, fmt::format("{} does not apply to {}", flag, what));
  }
}

void detail::allow_flags(const Input& input, const ReadOptions& options, std::string_view what, FlagList allowed) {
  for (const std::string_view flag : given_flags(options)) {
    if (flag != "--encoding" && std::ranges::count(allowed, flag) == 0) refuse_flags(input, options, what, {flag});
  }
}

}  // namespace halpern
