#include "halpern/io/input/number_run.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>

#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/text.hpp"

namespace halpern::detail {
namespace {

constexpr int exact_digits = 15;

/// Digits with at most one mark among them. Up to 15 of them are a double, as is the power of ten, so their quotient is
/// rounded once. Returns the end, or null for any other number.
const char* take_short_decimal(const char* begin, char decimal_mark, double& value) {
  static constexpr std::array<double, exact_digits + 1> powers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                               1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  std::uint64_t digits = 0;
  const char* end = begin;
  for (; is_digit(*end); ++end) digits = 10 * digits + (*end - '0');
  Index places = 0;
  if (*end == decimal_mark) {
    const char* const fraction = ++end;
    for (; is_digit(*end); ++end) digits = 10 * digits + (*end - '0');
    places = end - fraction;
  }
  if (end - begin > exact_digits || *end == 'e' || *end == 'E') return nullptr;
  value = static_cast<double>(static_cast<std::int64_t>(digits)) / powers[places];
  return end;
}

}  // namespace

[[gnu::flatten]] NumberRun push_doubles(std::string_view text, char separator, char decimal_mark,
                                        std::vector<double>& values) {
  // Signs come at random, so they are handled without a branch.
  static constexpr std::array<double, 2> signs{1, -1};
  const fast_float::parse_options format(fast_float::chars_format::general, decimal_mark);
  const char padding = separator == ' ' ? '\t' : ' ';
  const char* cell = text.data();
  bool short_so_far = true;
  Index count = 0;
  while (count <= limits::dimension) {
    const char* begin = cell;
    while (*begin == ' ' || *begin == padding) ++begin;
    const auto negative = static_cast<std::size_t>(*begin == '-');
    begin += negative;
    if (!is_digit(*begin)) break;

    double size = 0;
    const char* end = short_so_far ? take_short_decimal(begin, decimal_mark, size) : nullptr;
    if (end == nullptr) {
      short_so_far = false;
      end = fast_float::from_chars_advanced(begin, text.data() + text.size(), size, format).ptr;
      if (end == begin || !isfinite(size)) break;
      // "1,e5" is text to the reader of every other precision.
      const char* const mark = decimal_mark == ',' ? std::find(begin, end, ',') : end;
      if (mark != end && !is_digit(mark[1])) break;
    }
    if (!is_digit(end[-1])) break;
    if (*end != separator) {
      while (separator != ' ' && *end == ' ') ++end;
      if (*end != separator && *end != '\n' && *end != padding) break;
    }
    values.push_back(signs[negative] * size + 0.0);
    ++count;
    cell = end + 1;
    if (*end == '\n') break;
  }
  return {count, static_cast<std::size_t>(cell - text.data())};
}

}  // namespace halpern::detail
