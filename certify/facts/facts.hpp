#pragma once

#include <optional>
#include <string>
#include <vector>

#include "certify/verdict.hpp"
#include "halpern/methods/method.hpp"

namespace halpern {

/// What is absent takes the paper's value, and Lambda takes L's.
struct FactQuery {
  Method method = Method::single_call;  ///< Fact D.5 for `storm`, else Fact D.4
  Rational L = 1;
  Rational B = 0;
  std::optional<Rational> Lambda{};
  std::optional<Rational> a{};
  std::optional<Rational> c{};
  std::optional<Rational> H{};
};

/// Decides each item for every t, in exact arithmetic. A refuted item's witness is the first t at which it fails.
std::vector<ClaimResult> certify_facts(const FactQuery& query);

/// Each item of Fact D.4 that holds at some a holds at every larger a, so its range is known from two values.
struct FactRange {
  std::string name;
  /// The item fails for every a up to this one. Zero if it was not seen to fail.
  Rational fails_up_to;
  /// The item holds for every a from this one on. Zero if it holds for every a > 0; absent if none was found.
  std::optional<Rational> holds_from;
};

/// The range of a on which each item of Fact D.4 holds, to 15 digits. The query's own a plays no part.
std::vector<FactRange> fact_ranges(const FactQuery& query);

}  // namespace halpern
