#pragma once

#include <utility>

#include "halpern/scalars/scalar.hpp"

// After the headers that bring in GMP and MPFR:
#include <mpfi.h>

namespace halpern::detail {

/// An MPFI interval at the thread's working precision.
class Interval {
 public:
  Interval(const Rational& value = 0) {
    mpfi_init2(value_, working_precision());
    mpfi_set_q(value_, value.get_mpq_t());
  }
  static Interval around(const BigFloat& value) {
    Interval result(Blank{});
    mpfi_set_fr(result.value_, value.get());
    return result;
  }
  Interval(Interval&& other) noexcept : value_{*other.value_}, owns_(std::exchange(other.owns_, false)) {}
  Interval(const Interval& other) : Interval(Blank{}) { mpfi_set(value_, other.value_); }
  Interval& operator=(Interval other) {
    std::swap(*value_, *other.value_);
    std::swap(owns_, other.owns_);
    return *this;
  }
  ~Interval() {
    if (owns_) mpfi_clear(value_);
  }

  [[nodiscard]] Rational lower() const { return end_point(&value_->left); }
  [[nodiscard]] Rational upper() const { return end_point(&value_->right); }
  /// Near the lower end, with no promise.
  [[nodiscard]] long double approximate() const { return mpfr_get_ld(&value_->left, MPFR_RNDN); }
  /// Whole numbers below and above the interval times 2^exponent.
  [[nodiscard]] std::pair<mpz_class, mpz_class> whole_ends(long exponent) const {
    Interval scaled(Blank{});
    mpfi_mul_2si(scaled.value_, value_, exponent);
    std::pair<mpz_class, mpz_class> ends;
    mpfr_get_z(ends.first.get_mpz_t(), &scaled.value_->left, MPFR_RNDD);
    mpfr_get_z(ends.second.get_mpz_t(), &scaled.value_->right, MPFR_RNDU);
    return ends;
  }

  // Each of these is true only if that is certain.
  [[nodiscard]] bool is_finite() const { return mpfi_bounded_p(value_) != 0; }
  [[nodiscard]] bool is_zero() const { return mpfr_zero_p(&value_->left) && mpfr_zero_p(&value_->right); }
  [[nodiscard]] bool is_positive() const { return is_finite() && mpfr_sgn(&value_->left) > 0; }
  friend bool is_same_number(const Interval& x, const Interval& y) {
    return mpfr_equal_p(&x.value_->left, &y.value_->right) && mpfr_equal_p(&x.value_->right, &y.value_->left);
  }

  /// += x · y, where `spare` saves an allocation.
  void add_product(const Interval& x, const Interval& y, Interval& spare) {
    mpfi_mul(spare.value_, x.value_, y.value_);
    *this += spare;
  }

  Interval& operator+=(const Interval& other) {
    mpfi_add(value_, value_, other.value_);
    return *this;
  }

  friend Interval operator+(const Interval& x, const Interval& y) { return of(mpfi_add, x, y); }
  friend Interval operator-(const Interval& x, const Interval& y) { return of(mpfi_sub, x, y); }
  friend Interval operator*(const Interval& x, const Interval& y) { return of(mpfi_mul, x, y); }
  friend Interval operator/(const Interval& x, const Interval& y) { return of(mpfi_div, x, y); }
  friend Interval hull(const Interval& x, const Interval& y) { return of(mpfi_union, x, y); }
  friend Interval logarithm(const Interval& x) { return of(mpfi_log, x); }
  friend Interval exponential(const Interval& x) { return of(mpfi_exp, x); }
  friend Interval operator-(const Interval& x) { return of(mpfi_neg, x); }
  friend Interval absolute(const Interval& x) { return of(mpfi_abs, x); }
  friend Interval squared(const Interval& x) { return of(mpfi_sqr, x); }
  friend Interval root(const Interval& x) { return of(mpfi_sqrt, x); }

  /// Clipping to [−radius, radius] is monotone, so it acts on the ends. An absent radius is infinite.
  [[nodiscard]] Interval within(const std::optional<Rational>& radius) const {
    if (!radius) return *this;
    const Interval high(*radius);
    const Interval low = -high;
    Interval result = *this;
    mpfr_max(&result.value_->left, &result.value_->left, &low.value_->left, MPFR_RNDD);
    mpfr_min(&result.value_->left, &result.value_->left, &high.value_->left, MPFR_RNDD);
    mpfr_max(&result.value_->right, &result.value_->right, &low.value_->right, MPFR_RNDU);
    mpfr_min(&result.value_->right, &result.value_->right, &high.value_->right, MPFR_RNDU);
    return result + Interval();  // which gives a zero end the sign that MPFI expects
  }

 private:
  struct Blank {};
  explicit Interval(Blank /*unused*/) { mpfi_init2(value_, working_precision()); }

  template <class Operation, class... Operands>
  static Interval of(Operation operation, const Operands&... operands) {
    Interval result(Blank{});
    operation(result.value_, operands.value_...);
    return result;
  }

  static Rational end_point(mpfr_srcptr end) {
    Rational value;
    mpfr_get_q(value.get_mpq_t(), end);
    return value;
  }

  mpfi_t value_;
  bool owns_ = true;  // until it is moved from
};

/// A decimal of so many digits that is at least the square root.
inline Rational root_rounded_up(const Rational& value, int digits) {
  return parse_rational(to_string(BigFloat(root(Interval(value)).upper(), MPFR_RNDU), digits, Rounding::up));
}

}  // namespace halpern::detail
