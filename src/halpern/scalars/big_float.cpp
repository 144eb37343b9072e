#include "halpern/scalars/big_float.hpp"

#include <ostream>
#include <string>

#include "halpern/error.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern {

Precision::Precision(long bits) {
  if (bits < smallest_precision || bits > largest_precision) {
    throw InputError("the precision is " + std::to_string(bits) + " bits, but must be from " +
                     std::to_string(smallest_precision) + " to " + std::to_string(largest_precision));
  }
  detail::working_bits = bits;
}

BigFloat::BigFloat(const BigFloat& other) : BigFloat(Bits{other.precision()}) { *this = other; }

BigFloat::BigFloat(BigFloat&& other) noexcept : BigFloat(Bits{inline_bits}) { *this = std::move(other); }

BigFloat& BigFloat::operator=(const BigFloat& other) {
  if (this == &other) return *this;
  if (precision() != other.precision()) {
    if (on_heap()) mpfr_clear(&value_);
    initialize(other.precision());
  }
  if (on_heap()) {
    mpfr_set(&value_, other.get(), MPFR_RNDN);
  } else {
    value_ = other.value_;
    limbs_ = other.limbs_;
    mpfr_custom_move(&value_, limbs_.data());
  }
  return *this;
}

BigFloat& BigFloat::operator=(BigFloat&& other) noexcept {
  if (!other.on_heap()) return *this = other;
  std::swap(value_, other.value_);
  // `other` now describes what this object held. If that was inline, its digits stayed behind.
  if (!other.on_heap()) other.initialize(other.precision());
  return *this;
}

std::ostream& operator<<(std::ostream& stream, const BigFloat& value) {
  return stream << to_string(value, std::max(1, static_cast<int>(stream.precision())));
}

}  // namespace halpern
