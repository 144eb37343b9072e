#include "halpern/io/formats/kinds.hpp"
#include "halpern/io/toml/arrays.hpp"
#include "halpern/io/toml/kinds.hpp"

namespace halpern::detail {
namespace {

ReadOptions with_regression_keys(const TomlValue& root, ReadOptions options) {
  // A value is checked here so that the message can name its line.
  const auto take = [&](std::string_view key, std::optional<std::string>& option, auto check) {
    const TomlValue* value = root.find(key);
    if (value == nullptr) return;
    const std::string& text = value->literal();
    static_cast<void>(value->located([&] { return check(key, text); }));
    if (!option) option = text;
  };
  take("x_radius", options.x_radius, parse_radius);
  take("y_radius", options.y_radius, parse_radius);
  take("weight", options.weight, parse_weight);
  if (const TomlValue* value = root.find("target")) options.target = options.target.value_or(value->literal());
  if (const TomlValue* value = root.find("scale")) {
    const std::string& name = value->string();
    options.scale = options.scale.value_or(value->located([&] { return parse_scaling(name); }));
  }
  if (const TomlValue* value = root.find("drop_text_columns")) options.drop_text_columns |= value->boolean();
  if (const TomlValue* value = root.find("drop_incomplete_rows")) options.drop_incomplete_rows |= value->boolean();
  return options;
}

}  // namespace

template <Number N>
RegressionData<N> read_toml_robust_ls(const TomlValue& root, const ReadOptions& options) {
  root.allow_keys("robust least squares",
                  {"kind", "data", "target", "scale", "x_radius", "y_radius", "weight", "drop_text_columns",
                   "drop_incomplete_rows", "header", "row_names", "decimal"});
  const ReadOptions merged = with_regression_keys(root, with_table_keys(root, options));
  const RegressionSettings settings = regression_settings(*root.input, merged);
  return regression_data(*root.input, toml_matrix<N>(root.at("data"), merged, MatrixUse::regression), settings);
}

#define HALPERN_INSTANTIATE_TOML_ROBUST_LS(N) \
  template RegressionData<N> read_toml_robust_ls(const TomlValue&, const ReadOptions&);
HALPERN_FOR_EACH_NUMBER(HALPERN_INSTANTIATE_TOML_ROBUST_LS)

}  // namespace halpern::detail
