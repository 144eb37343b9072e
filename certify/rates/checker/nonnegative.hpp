#pragma once

#include "certify/rates/statement/form.hpp"
#include "halpern/scalars/scalar.hpp"

/// Whether a matrix of functions of t is positive semidefinite. True is certain, and false proves nothing.
namespace halpern::detail::rates {

/// The clock's bases must be positive at that t.
bool is_nonnegative_at(const Clock& clock, const Quadratic& matrix, Steps t);

/// Every s in (0, reach].
struct Tail {
  Rational reach;
  int degree;  ///< of the polynomials that are tested; what lies beyond it is bounded
};

/// `clearing` and `scales` are those of an Argument. The clock's bases must be positive in the tail.
bool is_nonnegative_in(const Clock& clock, const Quadratic& matrix, const Tail& tail, const Powers& clearing,
                       const std::vector<int>& scales);

/// Whether a polynomial in s is above 0 on all of [0, reach].
bool is_positive_up_to(const Laurent& polynomial, const Rational& reach);

/// A rational number a little above the s of this t.
Rational bound_on_s(const Clock& clock, Steps t);

}  // namespace halpern::detail::rates
