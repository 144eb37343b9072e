#include "halpern/compare/pattern_search.hpp"

#include <tuple>
#include <vector>

namespace halpern::detail {
namespace {

/// The exponents of the factor on a, c and H.
struct Direction {
  int a, c, H;
};

std::vector<Direction> directions_of(Method method) {
  switch (method) {
    case Method::single_call:
      return {{0, 0, 1}, {1, 0, 0}, {1, 0, -1}};
    case Method::storm:
      return {{0, 0, 1}, {1, 0, 0}, {1, 0, -1}, {0, 1, 0}};
    case Method::gabp:
      return {{0, 0, 1}, {0, 1, 0}, {1, 0, 0}};
    case Method::goma:
      return {{0, 0, 1}};
    default:
      if (uses_c(method)) return {{0, 0, 1}, {0, 1, 0}, {0, 1, -1}};
      return {{0, 0, 1}, {1, 0, 0}};
  }
}

}  // namespace

Schedule<double> pattern_search(Method method, Schedule<double> start, int trials,
                                const std::function<double(const Schedule<double>&)>& error_of) {
  Schedule<double> best = start;
  double best_error = error_of(best);
  std::vector<Schedule<double>> seen{start};
  const auto improves = [&](const Direction& direction, double factor) {
    const Schedule<double> candidate{best.a * pow(factor, direction.a), best.c * pow(factor, direction.c),
                                     best.H * pow(factor, direction.H), best.power};
    const auto is_candidate = [&](const Schedule<double>& other) {
      return abs(log(other.a / candidate.a)) + abs(log(other.H / candidate.H)) < 1e-9 &&
             abs(other.c - candidate.c) <= 1e-9 * other.c;
    };
    if (std::ssize(seen) >= trials || std::ranges::any_of(seen, is_candidate)) return false;
    seen.push_back(candidate);
    const double error = error_of(candidate);
    // While every run blows up, only a shorter step can help.
    const bool better = error < best_error || (isinf(best_error) && candidate.H > best.H);
    if (better) std::tie(best, best_error) = std::pair(candidate, error);
    return better;
  };

  for (double factor = 4; std::ssize(seen) < trials && factor > 1 + 1e-6;) {
    int useful_directions = 0;
    for (const Direction& direction : directions_of(method)) {
      for (const double signed_factor : {1 / factor, factor}) {
        if (!improves(direction, signed_factor)) continue;
        while (improves(direction, signed_factor)) {
        }
        ++useful_directions;
        break;
      }
    }
    if (useful_directions <= 1) factor = sqrt(factor);
  }
  return best;
}

}  // namespace halpern::detail
