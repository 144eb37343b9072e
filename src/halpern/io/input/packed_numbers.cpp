#include "halpern/io/input/packed_numbers.hpp"

#include <limits>

#include "halpern/io/input/text.hpp"

namespace halpern::detail {
namespace {

using MultipleLimits = std::numeric_limits<PackedNumbers::Multiple>;

// Both pass the least double. Wider ranges would let one entry lengthen the common denominator of all.
constexpr long most_unit_twos = 1100;
constexpr long most_unit_tens = 350;
static_assert(2 * (2 * most_unit_twos + 1 + 2 * most_unit_tens + 1) < PackedNumbers::no_unit);

/// ±digits · 10^exponent.
struct ShortDecimal {
  bool negative = false;
  PackedNumbers::Multiple digits = 0;
  long exponent = 0;
};

bool take_minus(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

/// A short cut past parse_number, which decides every text that this does not take.
std::optional<ShortDecimal> short_decimal(std::string_view text) {
  constexpr std::size_t longest_text = 100;
  constexpr std::size_t longest_exponent = 4;
  if (text.size() > longest_text) return std::nullopt;
  ShortDecimal number{.negative = take_minus(text)};
  bool after_point = false;
  std::size_t at = 0;
  for (int significant = 0; at < text.size() && text[at] != 'e' && text[at] != 'E'; ++at) {
    if (text[at] == '.' && !after_point) {
      after_point = true;
    } else if (is_digit(text[at]) && significant < MultipleLimits::digits10) {
      number.digits = 10 * number.digits + (text[at] - '0');
      significant += number.digits != 0 ? 1 : 0;
      number.exponent -= after_point ? 1 : 0;
    } else if (text[at] == '0') {
      number.exponent += after_point ? 0 : 1;
    } else {
      return std::nullopt;
    }
  }
  if (at == (after_point ? 1 : 0)) return std::nullopt;  // no digit
  if (at == text.size()) return number;

  text.remove_prefix(at + 1);
  const bool downward = take_minus(text);
  if (text.empty() || text.size() > longest_exponent) return std::nullopt;
  long power = 0;
  for (const char digit : text) {
    if (!is_digit(digit)) return std::nullopt;
    power = 10 * power + (digit - '0');
  }
  number.exponent += downward ? -power : power;
  return number;
}

}  // namespace

bool PackedNumbers::pack(bool negative, Multiple multiple, unsigned base, long exponent) {
  if (std::abs(exponent) > (base == 2 ? most_unit_twos : most_unit_tens)) return false;
  const long key = 4 * exponent + (base == 2 ? 2 : 0) + (negative ? 1 : 0);
  const auto [place, is_new] = unit_places_.try_emplace(key, static_cast<std::uint16_t>(units_.size()));
  if (is_new) {
    Rational& unit = units_.emplace_back(1);
    mpz_ui_pow_ui(exponent < 0 ? unit.get_den_mpz_t() : unit.get_num_mpz_t(), base, std::abs(exponent));
    if (negative) unit = -unit;
  }
  entries_.push_back({multiple, place->second});
  return true;
}

void PackedNumbers::push_back(const Rational& value) {
  const mpz_srcptr numerator = value.get_num_mpz_t();
  if (mpz_popcount(value.get_den_mpz_t()) == 1) {
    const std::size_t bits = mpz_sizeinbase(numerator, 2);
    const bool fits = bits <= MultipleLimits::digits;
    const mp_bitcnt_t shift = fits ? 0 : mpz_scan1(numerator, 0);
    if (bits - shift <= MultipleLimits::digits) {
      // get_ui leaves the sign out.
      const Multiple multiple = fits ? mpz_get_ui(numerator) : mpz_class(value.get_num() >> shift).get_ui();
      const long exponent = static_cast<long>(shift) - static_cast<long>(mpz_scan1(value.get_den_mpz_t(), 0));
      if (pack(sgn(value) < 0, multiple, 2, exponent)) return;
    }
  }
  entries_.push_back({others_.size(), no_unit});
  others_.push_back(value);
}

Rational PackedNumbers::operator[](std::size_t k) const {
  const Multiple multiple = entries_[k].multiple;
  const std::uint16_t unit = entries_[k].unit;
  if (unit == no_unit) return others_[multiple];
  return units_[unit] * multiple;
}

Parsed PackedSink::push(std::string_view text) {
  const std::optional<ShortDecimal> number = short_decimal(text);
  if (number && values_->pack(number->negative, number->digits, 10, number->exponent)) return Parsed::number;
  const Parsed parsed = parse_number(text, scratch_);
  if (parsed != Parsed::number) return parsed;
  digits_.charge(scratch_, text.size());
  values_->push_back(scratch_);
  return parsed;
}

bool PackedSink::push_exact(const Rational& value) {
  digits_.charge(value, 0);
  values_->push_back(value);
  return true;
}

void PackedSink::push_double(double value) { values_->push_back(scratch_ = value); }

void PackedSink::move(Index from, Index to, Index count) {
  const auto first = values_->entries_.begin();
  if (from != to) std::move(first + from, first + from + count, first + to);
}

void PackedSink::truncate(Index count) { values_->entries_.resize(count); }

Index PackedSink::capacity() const {
  // At worst no number has a unit.
  std::vector<Rational> none;
  return VectorSink<Rational>(none).capacity();
}

}  // namespace halpern::detail
