#include "certify/horizon/quantity.hpp"

#include "halpern/recurrence/coefficients.hpp"

namespace halpern::detail::horizon {
namespace {

using recurrence::Op;

Quantity beyond_reals(double value = std::numeric_limits<double>::quiet_NaN()) {
  Quantity quantity;
  quantity.beyond = value;
  return quantity;
}

/// An operation at or to an infinity, as floating point has it: 1/0, log(0), 1/∞, ∞ + 1. Both ends of a finite operand
/// must give the same result.
Quantity in_the_limit(Op op, const Quantity& left, const Quantity& right) {
  const auto ends = [](const Quantity& quantity) -> std::array<BigFloat, 2> {
    if (quantity.beyond) return {*quantity.beyond, *quantity.beyond};
    return {BigFloat(quantity.enclosure.lower(), MPFR_RNDD), BigFloat(quantity.enclosure.upper(), MPFR_RNDU)};
  };
  const auto first = recurrence::computed<BigFloat>(op, ends(left)[0], ends(right)[0]);
  for (const BigFloat& x : ends(left)) {
    for (const BigFloat& y : ends(right)) {
      if (!(recurrence::computed<BigFloat>(op, x, y) == first)) return beyond_reals();
    }
  }
  if (isinf(first)) return beyond_reals(to_double(first));
  return first == 0 || first == 1 ? Quantity(to_rational(first)) : beyond_reals();
}

}  // namespace

std::optional<Rational> exact_root(const Rational& value, unsigned long degree) {
  Rational root;
  const bool exact = mpz_root(root.get_num_mpz_t(), value.get_num_mpz_t(), degree) != 0 &&
                     mpz_root(root.get_den_mpz_t(), value.get_den_mpz_t(), degree) != 0;
  return exact ? std::optional(root) : std::nullopt;
}

Quantity Quantities::operator()(Op op, const Quantity& left, const Quantity& right) {
  if (op == Op::min || op == Op::max) return extreme(op, left, right);
  if (op == Op::sqrt) return (*this)(Op::power, left, Rational(1, 2));
  const bool at_pole = (op == Op::divide && right.is(0)) || ((op == Op::log || op == Op::power) && left.is(0));
  if (left.beyond || right.beyond || at_pole) return in_the_limit(op, left, right);
  switch (op) {
    case Op::add:
      return exact(left.formula + right.formula, left.enclosure + right.enclosure);
    case Op::subtract:
      return exact(left.formula + Rational(-1) * right.formula, left.enclosure - right.enclosure);
    case Op::negate:
      return exact(Rational(-1) * left.formula, -left.enclosure);
    case Op::multiply:
      return exact(left.formula * right.formula, left.enclosure * right.enclosure);
    case Op::divide:
      if (!absolute(right.enclosure).is_positive()) return beyond_reals();
      return exact(left.formula * right.formula.inverse(), left.enclosure / right.enclosure);
    case Op::log:
      if (!left.enclosure.is_positive()) return beyond_reals();
      return left.is(1) ? Quantity() : opaque(op, left, left, logarithm(left.enclosure));
    default:
      return power(left, right);
  }
}

Quantity Quantities::exact(Formula formula, Interval enclosure) {
  if (!enclosure.is_finite()) return beyond_reals();
  if (formula.is_unwieldy()) return {Formula::atom(atom_count_++), std::move(enclosure)};
  if (const std::optional<Rational> value = formula.constant()) return *value;
  return {std::move(formula), std::move(enclosure)};
}

Quantity Quantities::opaque(Op op, const Quantity& left, const Quantity& right, Interval enclosure) {
  const auto [atom, is_new] = atoms_.try_emplace({op, left.formula, right.formula}, atom_count_);
  if (is_new) ++atom_count_;
  return exact(Formula::atom(atom->second), std::move(enclosure));
}

/// x^(p/q) is the p-th power of the atom x^(1/q), so that √x and x^(−1/2) cancel.
Quantity Quantities::power(const Quantity& base, const Quantity& exponent) {
  constexpr int most_degree = 1 << 16;
  const std::optional<Rational> ratio = exponent.formula.constant();
  const bool is_plain = ratio && abs(ratio->get_num()) <= most_degree && ratio->get_den() <= most_degree;
  if (!base.enclosure.is_positive() && !(is_plain && ratio->get_den() == 1)) return beyond_reals();
  const auto general = [&](const Quantity& to) {
    return opaque(Op::power, base, to, exponential(to.enclosure * logarithm(base.enclosure)));
  };
  if (!is_plain) return base.is(1) ? base : general(exponent);

  Quantity factor = base;
  if (const unsigned long degree = ratio->get_den().get_ui(); degree > 1) {
    const std::optional<Rational> value = base.formula.constant();
    const std::optional<Rational> whole = value ? exact_root(*value, degree) : std::nullopt;
    const Rational share(1, degree);
    factor = whole ? *whole : degree == 2 ? opaque(Op::power, base, share, root(base.enclosure)) : general(share);
  }
  Quantity result(1);
  for (long rest = std::abs(ratio->get_num().get_si()); rest > 0; rest /= 2) {
    if (rest % 2 == 1) result = (*this)(Op::multiply, result, factor);
    if (rest > 1) factor = (*this)(Op::multiply, factor, factor);
  }
  return *ratio < 0 ? (*this)(Op::divide, Rational(1), result) : result;
}

Quantity Quantities::extreme(Op op, const Quantity& left, const Quantity& right) {
  const Quantity excess = (*this)(Op::subtract, left, right);
  if (excess.beyond && isnan(*excess.beyond)) return left.beyond == right.beyond && left.beyond ? left : excess;
  const bool left_is_larger = excess.beyond ? *excess.beyond > 0 : excess.enclosure.is_positive();
  if (left_is_larger || excess.beyond || excess.is(0) || (-excess.enclosure).is_positive()) {
    return left_is_larger == (op == Op::max) ? left : right;
  }
  return opaque(op, left, right, hull(left.enclosure, right.enclosure));
}

}  // namespace halpern::detail::horizon
