#pragma once

#include <cstdint>  // before mpfr.h, which then declares its intmax_t functions

#include <mpfr.h>

#include <algorithm>
#include <array>
#include <compare>
#include <concepts>
#include <iosfwd>

#include "halpern/scalars/precision.hpp"
#include "halpern/scalars/rational.hpp"

namespace halpern {
namespace detail {

using ArithmeticHook = void (*)();
/// Called before arithmetic on long numbers. It may throw; see GracePeriod.
inline constinit thread_local ArithmeticHook before_long_arithmetic = nullptr;

}  // namespace detail

/// An MPFR number, rounded to nearest. A new value has the thread's working precision, a copy has its source's, and a
/// result has the larger of its operands'.
///
/// Boost 1.74's wrapper does not serve: its precision is one value for the whole process, and each of its temporaries
/// allocates. This one keeps up to 512 bits inside the object.
class BigFloat {
 public:
  BigFloat() { initialize(working_precision()); }
  template <std::signed_integral Integer>
  BigFloat(Integer value) : BigFloat() {
    mpfr_set_sj(get(), value, MPFR_RNDN);
  }
  template <std::unsigned_integral Integer>
  BigFloat(Integer value) : BigFloat() {
    mpfr_set_uj(get(), value, MPFR_RNDN);
  }
  /// The double's own value: BigFloat(0.1) is not 1/10. For that, see from_string.
  BigFloat(double value) : BigFloat() { mpfr_set_d(get(), value, MPFR_RNDN); }
  explicit BigFloat(const Rational& value, mpfr_rnd_t rounding = MPFR_RNDN) : BigFloat() {
    mpfr_set_q(get(), value.get_mpq_t(), rounding);
  }

  BigFloat(const BigFloat& other);
  BigFloat(BigFloat&& other) noexcept;
  BigFloat& operator=(const BigFloat& other);
  BigFloat& operator=(BigFloat&& other) noexcept;
  ~BigFloat() {
    if (on_heap()) mpfr_clear(&value_);
  }

  [[nodiscard]] long precision() const { return mpfr_get_prec(&value_); }
  explicit operator double() const { return mpfr_get_d(get(), MPFR_RNDN); }

  /// For MPFR's own functions, except those that change a number's precision or swap two numbers.
  [[nodiscard]] mpfr_ptr get() { return relocated(); }
  [[nodiscard]] mpfr_srcptr get() const { return relocated(); }

  BigFloat& operator+=(const BigFloat& other) { return update(mpfr_add, other); }
  BigFloat& operator-=(const BigFloat& other) { return update(mpfr_sub, other); }
  BigFloat& operator*=(const BigFloat& other) { return update(mpfr_mul, other); }
  BigFloat& operator/=(const BigFloat& other) { return update(mpfr_div, other); }

  friend BigFloat operator+(const BigFloat& x, const BigFloat& y) { return binary(mpfr_add, x, y); }
  friend BigFloat operator-(const BigFloat& x, const BigFloat& y) { return binary(mpfr_sub, x, y); }
  friend BigFloat operator*(const BigFloat& x, const BigFloat& y) { return binary(mpfr_mul, x, y); }
  friend BigFloat operator/(const BigFloat& x, const BigFloat& y) { return binary(mpfr_div, x, y); }
  friend BigFloat operator-(const BigFloat& x) { return unary(mpfr_neg, x); }

  friend bool operator==(const BigFloat& x, const BigFloat& y) { return mpfr_equal_p(x.get(), y.get()) != 0; }
  friend std::partial_ordering operator<=>(const BigFloat& x, const BigFloat& y) {
    if (isnan(x) || isnan(y)) return std::partial_ordering::unordered;
    return mpfr_cmp(x.get(), y.get()) <=> 0;
  }

  friend bool isnan(const BigFloat& x) { return mpfr_nan_p(&x.value_); }
  friend bool isinf(const BigFloat& x) { return mpfr_inf_p(&x.value_); }
  friend bool isfinite(const BigFloat& x) { return !isnan(x) && !isinf(x); }
  friend BigFloat abs(const BigFloat& x) { return unary(mpfr_abs, x); }
  friend BigFloat sqrt(const BigFloat& x) { return unary(mpfr_sqrt, x); }
  friend BigFloat exp(const BigFloat& x) { return unary(mpfr_exp, x); }
  friend BigFloat log(const BigFloat& x) { return unary(mpfr_log, x); }
  friend BigFloat sin(const BigFloat& x) { return unary(mpfr_sin, x); }
  friend BigFloat cos(const BigFloat& x) { return unary(mpfr_cos, x); }
  friend BigFloat tanh(const BigFloat& x) { return unary(mpfr_tanh, x); }
  friend BigFloat floor(const BigFloat& x) { return unary(mpfr_rint_floor, x); }
  friend BigFloat ceil(const BigFloat& x) { return unary(mpfr_rint_ceil, x); }
  friend BigFloat pow(const BigFloat& x, const BigFloat& y) { return binary(mpfr_pow, x, y); }
  friend BigFloat hypot(const BigFloat& x, const BigFloat& y) { return binary(mpfr_hypot, x, y); }
  friend BigFloat ldexp(BigFloat x, long exponent) {
    mpfr_mul_2si(x.get(), x.get(), exponent, MPFR_RNDN);
    return x;
  }

  /// Writes as many digits as the stream's precision asks for.
  friend std::ostream& operator<<(std::ostream& stream, const BigFloat& value);

 private:
  static constexpr long inline_bits = 512;
  static constexpr long short_bits = 192;  // up to here a call of the hook would show in the time
  struct Bits {
    long count;
  };

  explicit BigFloat(Bits bits) { initialize(bits.count); }

  void initialize(long bits) {
    if (bits > inline_bits) {
      mpfr_init2(&value_, bits);
      mpfr_set_zero(&value_, 1);
    } else {
      mpfr_custom_init_set(&value_, MPFR_ZERO_KIND, 0, bits, limbs_.data());
    }
  }

  [[nodiscard]] bool on_heap() const { return precision() > inline_bits; }

  // Eigen's conservativeResize moves objects with realloc, which leaves a pointer into the old place.
  [[nodiscard]] mpfr_ptr relocated() const {
    if (mpfr_custom_get_significand(&value_) != limbs_.data() && !on_heap()) mpfr_custom_move(&value_, limbs_.data());
    return &value_;
  }

  template <class Operation>
  static BigFloat unary(Operation operation, const BigFloat& x) {
    BigFloat result(Bits{x.precision()});
    operation(&result.value_, x.get(), MPFR_RNDN);
    return result;
  }

  template <class Operation>
  static BigFloat binary(Operation operation, const BigFloat& x, const BigFloat& y) {
    BigFloat result(Bits{std::max(x.precision(), y.precision())});
    if (result.precision() > short_bits && detail::before_long_arithmetic != nullptr) detail::before_long_arithmetic();
    operation(&result.value_, x.get(), y.get(), MPFR_RNDN);
    return result;
  }

  template <class Operation>
  BigFloat& update(Operation operation, const BigFloat& other) {
    if (other.precision() > precision()) return *this = binary(operation, *this, other);
    operation(get(), get(), other.get(), MPFR_RNDN);
    return *this;
  }

  mutable __mpfr_struct value_;
  mutable std::array<mp_limb_t, inline_bits / GMP_NUMB_BITS> limbs_;
};

}  // namespace halpern
