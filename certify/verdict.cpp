#include "certify/verdict.hpp"

#include <algorithm>

namespace halpern {

std::string_view name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::proved:
      return "proved";
    case Verdict::holds:
      return "holds";
    case Verdict::refuted:
      return "refuted";
    case Verdict::undecided:
      break;
  }
  return "undecided";
}

Verdict overall_verdict(const std::vector<ClaimResult>& claims) {
  if (claims.empty()) return Verdict::undecided;
  return std::ranges::max_element(claims, {}, &ClaimResult::verdict)->verdict;
}

}  // namespace halpern
