#pragma once

#include <optional>

#include "certify/facts/surd.hpp"
#include "certify/verdict.hpp"

namespace halpern::detail {

/// left <= right at every integer t >= first.
struct SurdInequality {
  Surd left;
  Surd right;
  int first;
};

struct Decision {
  Verdict verdict = Verdict::undecided;
  mpz_class first_failure;  ///< if refuted
  bool identity = false;
};

/// Past 2 to this power the search for a first failure gives up.
inline constexpr long largest_t_bits = 8192;

/// Decides the inequality for all t, in exact arithmetic.
Decision decide(const SurdInequality& inequality);

/// Both sides at a t where the inequality fails, with enough digits to tell them apart.
Witness witness_at(const SurdInequality& inequality, const mpz_class& t);

/// The largest left/right at the first values of t, at `also`, and on a geometric grid up to 2^64. It is no part of
/// the decision.
std::optional<double> largest_ratio(const SurdInequality& inequality, const mpz_class& also);

}  // namespace halpern::detail
