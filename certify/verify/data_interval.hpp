#pragma once

#include "certify/verify/verify.hpp"

// After the headers that bring in GMP and MPFR:
#include <mpfi.h>

namespace halpern::detail {

/// An MPFI interval at the thread's working precision, with the few operations that regression data need.
class DataInterval {
 public:
  DataInterval(const Rational& value = 0) {
    mpfi_init2(value_, working_precision());
    mpfi_set_q(value_, value.get_mpq_t());
  }
  DataInterval(const DataInterval& other) : DataInterval(Blank{}) { mpfi_set(value_, other.value_); }
  DataInterval& operator=(DataInterval other) {
    mpfi_swap(value_, other.value_);
    return *this;
  }
  ~DataInterval() { mpfi_clear(value_); }

  [[nodiscard]] Rational lower() const { return end_point(&value_->left); }
  [[nodiscard]] Rational upper() const { return end_point(&value_->right); }

  DataInterval& operator+=(const DataInterval& other) {
    mpfi_add(value_, value_, other.value_);
    return *this;
  }

  friend DataInterval operator+(const DataInterval& x, const DataInterval& y) { return of(mpfi_add, x, y); }
  friend DataInterval operator-(const DataInterval& x, const DataInterval& y) { return of(mpfi_sub, x, y); }
  friend DataInterval operator*(const DataInterval& x, const DataInterval& y) { return of(mpfi_mul, x, y); }
  friend DataInterval operator-(const DataInterval& x) { return of(mpfi_neg, x); }
  friend DataInterval absolute(const DataInterval& x) { return of(mpfi_abs, x); }
  friend DataInterval squared(const DataInterval& x) { return of(mpfi_sqr, x); }
  friend DataInterval root(const DataInterval& x) { return of(mpfi_sqrt, x); }

  /// Clipping to [−radius, radius] is monotone, so it acts on the ends. An absent radius is infinite.
  [[nodiscard]] DataInterval within(const std::optional<Rational>& radius) const {
    if (!radius) return *this;
    const DataInterval high(*radius);
    const DataInterval low = -high;
    DataInterval result = *this;
    mpfr_max(&result.value_->left, &result.value_->left, &low.value_->left, MPFR_RNDD);
    mpfr_min(&result.value_->left, &result.value_->left, &high.value_->left, MPFR_RNDD);
    mpfr_max(&result.value_->right, &result.value_->right, &low.value_->right, MPFR_RNDU);
    mpfr_min(&result.value_->right, &result.value_->right, &high.value_->right, MPFR_RNDU);
    return result + DataInterval();  // which gives a zero end the sign that MPFI expects
  }

 private:
  struct Blank {};
  explicit DataInterval(Blank /*unused*/) { mpfi_init2(value_, working_precision()); }

  template <class Operation, class... Operands>
  static DataInterval of(Operation operation, const Operands&... operands) {
    DataInterval result(Blank{});
    operation(result.value_, operands.value_...);
    return result;
  }

  static Rational end_point(mpfr_srcptr end) {
    Rational value;
    mpfr_get_q(value.get_mpq_t(), end);
    return value;
  }

  mpfi_t value_;
};

}  // namespace halpern::detail
