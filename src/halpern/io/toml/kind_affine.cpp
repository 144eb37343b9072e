#include <fmt/core.h>

#include "halpern/io/formats/flags.hpp"
#include "halpern/io/toml/arrays.hpp"
#include "halpern/io/toml/blocks.hpp"
#include "halpern/io/toml/kinds.hpp"

namespace halpern::detail {

template <Number N>
AffineData<N> read_toml_affine(const TomlValue& root, const ReadOptions& options) {
  allow_flags(*root.input, options, "an affine problem", {"--header", "--row-names", "--decimal"});
  root.allow_keys("an affine problem",
                  {"kind", "matrix", "offset", "start", "block", "header", "row_names", "decimal"});
  const TomlValue& matrix = root.at("matrix");
  AffineData<N> data;
  data.assume_monotone = options.assume_monotone;
  data.rho = options.rho;
  data.matrix = toml_matrix<N>(matrix, with_table_keys(root, options), data.exact_matrix);
  data.typed = true;
  data.matrix_place = matrix.place();
  const Index size = data.matrix.columns;
  if (data.matrix.rows != size)
    matrix.fail(fmt::format("matrix is {} x {}, but must be square", data.matrix.rows, size));
  VectorSink<N>(data.offset).require_room(size, 1, std::nullopt, *root.input, matrix.line);

  data.blocks = toml_blocks(root, size);
  const TomlValue* offset = root.find("offset");
  data.offset = offset != nullptr ? toml_vector<N>(*offset, size) : std::vector<N>(size);
  if (const TomlValue* start = root.find("start")) {
    data.start = toml_vector<N>(*start, size);
    data.start_place = start->place();
  }
  return data;
}

#define HALPERN_INSTANTIATE_TOML_AFFINE(N) \
  template AffineData<N> read_toml_affine(const TomlValue&, const ReadOptions&);
HALPERN_FOR_EACH_NUMBER(HALPERN_INSTANTIATE_TOML_AFFINE)

}  // namespace halpern::detail
