#include "python/native/vector_bytes.hpp"

#include <cstring>

#include "halpern/io/input/text.hpp"
#include "halpern/scalars/require.hpp"

namespace halpern::python {

nb::bytes pack(std::span<const double> values) { return nb::bytes(values.data(), values.size_bytes()); }

nb::bytes pack(std::span<const BigFloat> values) {
  std::string text;
  for (const BigFloat& value : values) text.append(to_string(value)).push_back(' ');
  return bytes_of(text);
}

void unpack(const nb::bytes& bytes, std::span<double> values) {
  if (bytes.size() != values.size_bytes()) throw InputError("a vector from Python has the wrong size");
  std::memcpy(values.data(), bytes.data(), bytes.size());
}

void unpack(const nb::bytes& bytes, std::span<BigFloat> values) {
  std::string_view rest = view_of(bytes);
  for (BigFloat& value : values) {
    const std::string word(detail::take_word(rest));
    value = BigFloat();
    // MPFR takes any exponent, and infinity and NaN, but no fraction.
    if (mpfr_set_str(value.get(), word.c_str(), 10, MPFR_RNDN) != 0) value = from_string<BigFloat>(word);
  }
  if (!detail::trim(rest).empty()) throw InputError("a vector from Python has the wrong size");
}

}  // namespace halpern::python
