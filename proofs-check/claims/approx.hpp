#pragma once

#include <utility>

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail::claims {

/// A computed value and a bound on its distance from the true one. Each operation adds its own rounding, so a claim is
/// written as in the paper and its allowance follows from the working precision.
template <Scalar T>
struct Approx {
  T value;
  T error;

  /// Exact, so write 2 * x / 3 and not x * (2.0 / 3).
  Approx(double exact = 0);
  template <std::integral Integer>
  Approx(Integer exact) : Approx(static_cast<double>(exact)) {}
  Approx(T center, T radius) : value(std::move(center)), error(std::move(radius)) {}

  static Approx exactly(const T& exact);
  /// The result of so many rounded operations without cancellation.
  static Approx rounded(const T& result, int operations);

  [[nodiscard]] T low() const { return value - error; }
  [[nodiscard]] T high() const { return value + error; }

  friend Approx operator+(const Approx& x, const Approx& y) { return sum(x, y); }
  friend Approx operator-(const Approx& x, const Approx& y) { return difference(x, y); }
  friend Approx operator*(const Approx& x, const Approx& y) { return product(x, y); }
  friend Approx operator/(const Approx& x, const Approx& y) { return quotient(x, y); }
  friend Approx sqrt(const Approx& x) { return root(x); }
  friend Approx abs(const Approx& x) { return x.value < 0 ? 0 - x : x; }
  friend Approx max(const Approx& x, const Approx& y) { return larger(x, y); }

 private:
  static Approx sum(const Approx& x, const Approx& y);
  static Approx difference(const Approx& x, const Approx& y);
  static Approx product(const Approx& x, const Approx& y);
  static Approx quotient(const Approx& x, const Approx& y);
  static Approx root(const Approx& x);
  static Approx larger(const Approx& x, const Approx& y);
};

extern template struct Approx<double>;
extern template struct Approx<BigFloat>;

template <Scalar T>
Approx<T> fourth_root(const Approx<T>& x) {
  return sqrt(sqrt(x));
}

}  // namespace halpern::detail::claims
