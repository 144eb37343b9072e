#include "certify/own/examine.hpp"

namespace halpern::detail::claims {
namespace {

bool is_evaluated(const Sides& sides) { return sides.kind >= Sides::Kind::direct; }

class SideJudge {
 public:
  explicit SideJudge(const Rational& tighten) : tighten_(tighten) {}

  /// Whether the excess is above this share of the right side, or is no number.
  [[nodiscard]] bool is_doubtful(const Sides& sides, const BigFloat& share) const {
    if (!is_evaluated(sides) || is_vacuous(sides)) return false;
    return !isfinite(sides.left) || !isfinite(sides.right) || excess(sides) > share * abs(sides.right);
  }

  /// `coarse` is the same run with half the bits; or if nothing was in doubt, the very same, which refutes nothing.
  [[nodiscard]] Examination judge(const std::vector<Sides>& coarse, const std::vector<Sides>& fine) const {
    Examination found;
    Tally& tally = found.tally;
    double sum = 0;
    for (std::size_t t = 0; t < fine.size() && !tally.violation; ++t) {
      const Sides& sides = fine[t];
      if (sides.kind == Sides::Kind::untested) ++tally.untested;
      if (!is_evaluated(sides) || t >= coarse.size() || !is_evaluated(coarse[t]) || is_vacuous(sides)) continue;
      if (!isfinite(sides.left) || !isfinite(sides.right)) {
        ++tally.not_finite;
        continue;
      }
      tally.problems = 1;
      if (sides.kind == Sides::Kind::averaged) tally.deepest_tree = static_cast<Steps>(t);
      ++tally.checks[static_cast<std::size_t>(sides.kind == Sides::Kind::direct ? Basis::direct : Basis::all_samples)];
      if (&coarse != &fine && excess(sides) > 0) judge_excess(static_cast<Steps>(t), coarse[t], sides, tally);
      if (!is_real(coarse[t].right, sides.right)) continue;
      if (sides.right > 0) tally.note_ratio(static_cast<Steps>(t), std::max(0.0, to_double(sides.left / sides.right)));
      const double nearness = to_double(excess(sides) / (abs(sides.left) + abs(tighten_ * sides.right)));
      found.nearness = std::max(found.nearness.value_or(-1), nearness);
      sum += nearness;
    }
    if (tally.total() == 0) return found;
    // The mean leads a climb on where one step, often the first, is an equality on every problem.
    constexpr double weight_of_mean = 0.01;
    found.nearness = std::lerp(found.nearness.value_or(-1), sum / static_cast<double>(tally.total()), weight_of_mean);
    return found;
  }

 private:
  static bool is_vacuous(const Sides& sides) { return isinf(sides.right) && sides.right > 0 && isfinite(sides.left); }

  /// Rounding errors shrink by 2^128 or more from the one run to the other, and real values stay.
  static bool is_real(const BigFloat& coarse, const BigFloat& fine) {
    return abs(coarse - fine) < ldexp(abs(fine), -20);
  }

  [[nodiscard]] BigFloat excess(const Sides& sides) const { return sides.left - tighten_ * sides.right; }

  void judge_excess(Steps t, const Sides& coarse, const Sides& fine, Tally& tally) const {
    if (is_real(excess(coarse), excess(fine))) {
      tally.violation = violation_at(t, fine.left, tighten_ * fine.right);
    } else if (excess(coarse) > 0 && excess(fine) > ldexp(excess(coarse), -20)) {
      ++tally.unsettled;
    }
  }

  BigFloat tighten_;
};

}  // namespace

std::vector<Examination> examine(const OwnClaims& claims, const Instance& instance, Steps steps, Replay replay) {
  constexpr long least_bits = 128;
  const long bits = std::max(claims.first_look.bits.value_or(0), least_bits);
  const long more_bits = std::min(2 * bits, largest_precision);
  const Precision precision(more_bits);
  const SideJudge sides_judge(claims.tighten);
  const long first_bits = claims.first_look.bits.value_or(std::numeric_limits<double>::digits);
  const BigFloat share = replay == Replay::near_ties ? ldexp(BigFloat(-1), -16) : ldexp(BigFloat(1), 16 - first_bits);

  WatchedRun coarse = claims.watch(instance, steps, claims.first_look);
  const bool doubtful = std::ranges::any_of(coarse.sides, [&](const std::vector<Sides>& of_claim) {
    return std::ranges::any_of(of_claim, [&](const Sides& sides) { return sides_judge.is_doubtful(sides, share); });
  });
  if (doubtful && claims.first_look.bits != bits) coarse = claims.watch(instance, steps, {bits});
  const WatchedRun again = doubtful ? claims.watch(instance, steps, {more_bits}) : WatchedRun{};
  const WatchedRun& fine = doubtful ? again : coarse;

  std::vector<Examination> found(claims.titles.size());
  for (std::size_t k = 0; k < std::min(coarse.sides.size(), fine.sides.size()); ++k) {
    found[k] = sides_judge.judge(coarse.sides[k], fine.sides[k]);
    std::optional<Violation>& violation = found[k].tally.violation;
    if (!violation) continue;
    violation->details["instance"] = to_text(instance);
    if (!fine.constants.empty()) violation->details["constants"] = fine.constants;
  }
  for (Examination& each : found) each.work = doubtful ? 2 * fine.work : fine.work;
  return found;
}

}  // namespace halpern::detail::claims
