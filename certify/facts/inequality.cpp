#include "certify/facts/inequality.hpp"

#include <algorithm>

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

Decision decide(const SurdInequality& inequality) {
  const Surd margin = inequality.right - inequality.left;
  if (margin.is_zero()) return {Verdict::proved, 0, true};
  if (margin.sign_at(inequality.first) < 0) return {Verdict::refuted, inequality.first};

  // The margin is continuous and vanishes only at roots of its norm. So it keeps one sign on each gap between the
  // fences and beyond the last, and the integer after a fence speaks for the whole gap.
  const Polynomial norm = margin.norm();
  if (norm.is_zero()) return {};
  const auto fences = fence_roots(norm, inequality.first, largest_t_bits);
  if (!fences) return {};
  mpz_class checked = inequality.first;
  for (const mpz_class& fence : *fences) {
    for (const mpz_class& t : {fence, mpz_class(fence + 1)}) {
      if (t <= checked) continue;
      checked = t;
      if (margin.sign_at(t) < 0) return {Verdict::refuted, t};
    }
  }
  return {Verdict::proved, 0};
}

Witness witness_at(const SurdInequality& inequality, const mpz_class& t) {
  BigFloat previous_excess = 0;
  for (long bits = 128;; bits *= 2) {
    const Precision precision(bits);
    const BigFloat left = inequality.left.value_at(t);
    const BigFloat right = inequality.right.value_at(t);
    const BigFloat excess = left - right;
    const bool settled = excess > 0 && abs(excess - previous_excess) < excess / 1000;
    if (settled || 2 * bits > largest_precision) {
      const double shared_digits = settled ? to_double(log((abs(left) + abs(right)) / excess) / log(BigFloat(10))) : 0;
      const int digits = std::max(12, static_cast<int>(shared_digits) + 4);
      return {t, to_string(left, digits), to_string(right, digits), {}};
    }
    previous_excess = excess;
  }
}

std::optional<double> largest_ratio(const SurdInequality& inequality, const mpz_class& also) {
  const Precision precision(512);
  std::optional<double> largest;
  const auto look_at = [&](const mpz_class& t) {
    const double ratio = to_double(inequality.left.value_at(t) / inequality.right.value_at(t));
    if (std::isfinite(ratio)) largest = std::max(largest.value_or(ratio), ratio);
  };
  if (also >= inequality.first) look_at(also);
  for (mpz_class t = inequality.first; t < (mpz_class(1) << 64); t += t / 4 + 1) look_at(t);
  return largest;
}

}  // namespace halpern::detail
