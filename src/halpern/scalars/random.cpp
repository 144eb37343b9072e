#include "halpern/scalars/random.hpp"

#include <Random123/philox.h>

#include <numbers>
#include <utility>

#include "halpern/error.hpp"

namespace halpern {
namespace {

constexpr int block_bits = 24;

/// ln x from +, × and ÷ alone: the last bit of std::log differs between C libraries.
double portable_log(double x) {
  int exponent = 0;
  double mantissa = std::frexp(x, &exponent);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --exponent;
  }
  // ln m = 2 (s + s³/3 + s⁵/5 + …) with |s| < 0.172, so the term after s²¹ is below 10⁻¹⁸.
  const double s = (mantissa - 1) / (mantissa + 1);
  double series = 0;
#pragma GCC unroll 11
  for (int k = 21; k > 0; k -= 2) series = series * (s * s) + 1.0 / k;
  return 2 * s * series + exponent * std::numbers::ln2;
}

}  // namespace

std::uint64_t Random::bits() {
  const std::uint32_t block = position_ / 2;
  if (block >> block_bits != 0) throw InputError("one sample may draw at most 2^25 random words from a stream");
  if (position_++ % 2 == 1) return spare_bits_;

  const auto low = [](std::uint64_t word) { return static_cast<std::uint32_t>(word); };
  const auto high = [](std::uint64_t word) { return static_cast<std::uint32_t>(word >> 32); };
  const auto step = static_cast<std::uint64_t>(key_.step);
  const std::uint32_t place = (std::uint32_t{stream_} << block_bits) | block;
  const auto words =
      r123::Philox4x32{}({{low(step), high(step), key_.replica, place}}, {{low(key_.seed), high(key_.seed)}});
  spare_bits_ = (std::uint64_t{words[2]} << 32) | words[3];
  return (std::uint64_t{words[0]} << 32) | words[1];
}

// Marsaglia's polar method.
double Random::normal() {
  if (spare_normal_) return *std::exchange(spare_normal_, std::nullopt);
  while (true) {
    const double x = uniform(-1, 1);
    const double y = uniform(-1, 1);
    const double radius_squared = x * x + y * y;
    if (radius_squared >= 1 || radius_squared == 0) continue;
    const double factor = sqrt(-2 * portable_log(radius_squared) / radius_squared);
    spare_normal_ = y * factor;
    return x * factor;
  }
}

}  // namespace halpern
