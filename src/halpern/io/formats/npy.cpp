#include <fmt/core.h>

#include <bit>
#include <cstring>

#include "halpern/io/formats/format.hpp"
#include "halpern/io/input/spent_pages.hpp"
#include "halpern/io/input/text.hpp"

namespace halpern::detail {
namespace {

struct NpyArray {
  char type = 'f';  ///< NumPy's letter: f, i, u or b
  std::size_t item_bytes = 8;
  bool big_endian = false;
  bool by_columns = false;
  Index rows = 1;
  Index columns = 1;
  std::string_view data;
};

std::uint64_t unsigned_value(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  if (bytes.size() == sizeof value && big_endian == (std::endian::native == std::endian::big)) {
    std::memcpy(&value, bytes.data(), sizeof value);
    return value;
  }
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    value = value << 8 | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  }
  return value;
}

/// The header is a Python dictionary. This returns what follows a key's colon.
std::string_view after_key(const Input& input, std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) input.fail(0, fmt::format("the array's header has no {}", key));
  return trim(header.substr(colon + 1));
}

void read_item_type(const Input& input, std::string_view text, NpyArray& array) {
  if (text.starts_with('[')) input.fail(0, "holds records; save a plain array of numbers");
  const std::string_view name = text.empty() ? text : text.substr(1, text.find(text[0], 1) - 1);
  const std::size_t known =
      std::string_view("f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1").find(name.substr(name.empty() ? 0 : 1));
  if (name.size() != 3 || name.find_first_of("<>|") != 0 || known == std::string_view::npos || known % 3 != 0) {
    input.fail(0, fmt::format("the array's type is {}, but must be bool, an integer, or a float of at most 64 bits",
                              quote(name)));
  }
  array.big_endian = name[0] == '>';
  array.type = name[1];
  array.item_bytes = name[2] - '0';
}

void read_array_shape(const Input& input, std::string_view text, NpyArray& array) {
  const std::size_t close = text.find(')');
  if (!text.starts_with('(') || close == std::string_view::npos) input.fail(0, "the array's shape is damaged");
  std::string list(text.substr(1, close - 1));
  std::ranges::replace_if(list, [](char c) { return c == ',' || c == 'L'; }, ' ');
  std::string_view rest = list;
  for (Index* size : {&array.rows, &array.columns}) {
    if (trim(rest).empty()) return;
    const std::optional<Index> count = parse_count(take_word(rest));
    if (!count) input.fail(0, "the array's shape is damaged");
    *size = *count;
  }
  if (!trim(rest).empty()) {
    input.fail(
        0, fmt::format("the array's shape is {}, but it may have at most two axes", quote(text.substr(0, close + 1))));
  }
}

NpyArray read_array_header(const Input& input) {
  constexpr std::size_t magic_and_version = 8;
  std::string_view bytes = input.contents();
  const auto take = [&](std::size_t count) {
    if (count > bytes.size()) input.fail(0, "is cut short in its header");
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
  };
  const int version = static_cast<unsigned char>(take(magic_and_version)[6]);
  if (version < 1 || version > 3) input.fail(0, fmt::format("has .npy version {}, but must have 1, 2 or 3", version));
  const std::string_view header = take(unsigned_value(take(version == 1 ? 2 : 4), false));

  NpyArray array{.data = bytes};
  read_item_type(input, after_key(input, header, "descr"), array);
  const std::string_view order = after_key(input, header, "fortran_order");
  array.by_columns = order.starts_with("True");
  if (!array.by_columns && !order.starts_with("False")) input.fail(0, "the array's fortran_order is damaged");
  read_array_shape(input, after_key(input, header, "shape"), array);
  return array;
}

double float_value(std::uint64_t bits, std::size_t bytes) {
  if (bytes == sizeof(double)) return std::bit_cast<double>(bits);
  if (bytes == sizeof(float)) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  // IEEE binary16: a sign, 5 bits of exponent and 10 of fraction.
  const auto exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<double>(bits & 1023);
  if (exponent == 31 && fraction != 0) return std::numeric_limits<double>::quiet_NaN();
  const double size = exponent == 31  ? infinity<double>()
                      : exponent == 0 ? ldexp(fraction, -24)
                                      : ldexp(1024 + fraction, exponent - 25);
  return bits >> 15 != 0 ? -size : size;
}

void push_integer(std::uint64_t bits, const NpyArray& array, NumberSink& sink) {
  const std::size_t spare = 64 - 8 * array.item_bytes;
  const std::int64_t as_signed = static_cast<std::int64_t>(bits << spare) >> spare;
  sink.push(array.type == 'i' ? std::to_string(as_signed) : std::to_string(bits));
}

}  // namespace

MatrixShape read_npy(const Input& input, MatrixUse use, bool drop_incomplete_rows, NumberSink& sink) {
  const NpyArray array = read_array_header(input);
  sink.require_room(array.rows, array.columns, std::nullopt, input, 0);
  const std::size_t needed = array.rows * array.columns * array.item_bytes;
  if (array.data.size() != needed) {
    input.fail(0, fmt::format("has {} bytes of data, but its {} x {} array takes {}", array.data.size(), array.rows,
                              array.columns, needed));
  }

  sink.reserve(array.rows * array.columns);
  MatrixShape shape{.columns = array.columns};
  SpentPages pages(array.data.data());
  for (Index i = 0; i < array.rows; ++i) {
    if (!array.by_columns) pages.spent(i * array.columns * array.item_bytes);
    bool complete = true;
    for (Index j = 0; j < array.columns; ++j) {
      const Index item = array.by_columns ? j * array.rows + i : i * array.columns + j;
      const std::uint64_t bits =
          unsigned_value(array.data.substr(item * array.item_bytes, array.item_bytes), array.big_endian);
      if (array.type != 'f') {
        push_integer(bits, array, sink);
      } else if (const double value = float_value(bits, array.item_bytes); isfinite(value)) {
        sink.push_double(value);
      } else if (isnan(value) && drop_incomplete_rows) {
        complete = false;
      } else {
        const bool droppable = isnan(value) && use == MatrixUse::regression;
        input.fail(0, fmt::format("row {}, column {} is {}, but must be finite{}", i + 1, j + 1, value,
                                  droppable ? "; --drop-incomplete-rows drops such rows" : ""));
      }
    }
    shape.rows += complete ? 1 : 0;
    sink.truncate(shape.rows * shape.columns);
  }
  if (shape.rows == 0) input.fail(0, "every row has a NaN");
  if (shape.rows < array.rows)
    input.note(0, fmt::format("dropped {} with a NaN", count_of(array.rows - shape.rows, "row")));
  return shape;
}

}  // namespace halpern::detail
