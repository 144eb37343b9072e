#include "certify/facts/facts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/facts/statements.hpp"
#include "halpern/certificates/exact_input.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern {
namespace {

using detail::Decision;
using detail::FactItem;
using detail::FactValues;

FactValues checked_values(const FactQuery& query) {
  detail::require_paper_method(query.method, query.c.has_value());
  const bool storm = query.method == Method::storm;
  FactValues values{query.a.value_or(storm ? 1 : 2), query.c.value_or(1), 0, query.L, query.B,
                    query.Lambda.value_or(query.L)};
  detail::require_lipschitz_constants(values.L, values.Lambda);
  detail::require_not_negative("B", values.B);
  detail::require_above_zero("a", values.a);
  detail::require_not_negative("c", values.c);
  if (query.H) {
    detail::require_above_zero("H", *query.H);
    values.H_squared = square(*query.H);
  } else if (storm) {
    values.H_squared = std::max<Rational>(4 * square(values.L), 16 * storm_gamma(values));
  } else {
    values.H_squared = square(values.L) + 2 * square(values.B);
    if (values.H_squared == 0) throw InputError("L and B are 0, so the paper's H is 0, but H must be positive: give H");
  }
  return values;
}

ClaimResult decide_item(const FactItem& item) {
  ClaimResult result{item.name, item.source, Verdict::proved, {}, {}, {}};
  bool identity = true;
  bool open = false;
  for (const detail::SurdInequality& part : item.parts) {
    const Decision decision = decide(part);
    identity = identity && decision.identity;
    open = open || decision.verdict == Verdict::undecided;
    const bool refuted = decision.verdict == Verdict::refuted;
    if (refuted && (!result.witness || decision.first_failure < result.witness->t)) {
      result.witness = witness_at(part, decision.first_failure);
    }
    result.tightest = std::max(result.tightest, largest_ratio(part, refuted ? decision.first_failure : part.first));
  }
  if (result.witness) {
    result.verdict = Verdict::refuted;
    result.evidence = open ? "exact; an earlier t may fail too" : "exact; no earlier t fails";
  } else if (open) {
    result.verdict = Verdict::undecided;
    result.evidence = fmt::format("its sign may change beyond t = 2^{}", detail::largest_t_bits);
  } else {
    result.evidence = fmt::format("{}, for every t >= {}", identity ? "an identity" : "exact", item.parts[0].first);
  }
  return result;
}

Rational power_of_ten(long exponent) { return parse_rational("1e" + std::to_string(exponent)); }

/// Bisects first on the decimal exponent of a and then on its digits, so that both ends are short decimals.
FactRange range_of_item(FactValues values, std::size_t index) {
  constexpr long widest_exponent = 1024;
  constexpr long digits = 15;
  FactRange range{single_call_items(values)[index].name, 0, std::nullopt};
  bool open = false;
  const auto holds = [&](const Rational& a) {
    values.a = a;
    const Verdict verdict = decide(single_call_items(values)[index].parts[0]).verdict;
    if (verdict == Verdict::proved) range.holds_from = a;
    if (verdict == Verdict::refuted) range.fails_up_to = a;
    open = open || verdict == Verdict::undecided;
    return verdict == Verdict::proved;
  };

  const bool holds_at_one = holds(1);
  long near = 0;
  long far = holds_at_one ? -1 : 1;
  while (!open && holds(power_of_ten(far)) == holds_at_one) {
    if (std::abs(far) == widest_exponent) return range;
    near = far;
    far *= 2;
  }
  while (!open && std::abs(far - near) > 1) {
    const long middle = (near + far) / 2;
    (holds(power_of_ten(middle)) == holds_at_one ? near : far) = middle;
  }
  const Rational last_place = power_of_ten(std::min(near, far) + 1 - digits);
  while (!open && *range.holds_from - range.fails_up_to > last_place) {
    holds(last_place * mpz_class((range.fails_up_to + *range.holds_from) / (2 * last_place)));
  }
  return range;
}

}  // namespace

std::vector<ClaimResult> certify_facts(const FactQuery& query) {
  const FactValues values = checked_values(query);
  std::vector<ClaimResult> results;
  for (const FactItem& item : query.method == Method::storm ? storm_items(values) : single_call_items(values)) {
    results.push_back(decide_item(item));
    // The verdict is exact for any a, but the ratio is rounded, and here cancellation would swamp it.
    if (values.a > 1e30) results.back().tightest.reset();
  }
  return results;
}

std::vector<FactRange> fact_ranges(const FactQuery& query) {
  const FactValues values = checked_values(query);
  if (query.method == Method::storm) {
    throw InputError("the range of a is for Fact D.4 alone: the items of Fact D.5 are written for a = 1");
  }
  const std::vector<FactItem> items = single_call_items(values);
  std::vector<FactRange> ranges;
  for (std::size_t index = 0; index < items.size(); ++index) {
    // Drift is Bernoulli's inequality, whatever a is. Without L, contraction and tracking compare positive numbers with
    // 0.
    const std::string& name = items[index].name;
    const bool always = name == "fact-drift" || (name == "fact-contraction" && values.L == 0) ||
                        (name == "fact-tracking" && values.L == 0 && values.B == 0);
    ranges.push_back(always ? FactRange{name, 0, Rational(0)} : range_of_item(values, index));
  }
  return ranges;
}

}  // namespace halpern
