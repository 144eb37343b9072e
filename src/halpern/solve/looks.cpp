#include "halpern/solve/looks.hpp"

namespace halpern::detail {

Steps next_look(Steps steps) {
  // The R20 preferred numbers, in hundredths.
  constexpr std::array<Steps, 20> marks{112, 125, 140, 160, 180, 200, 224, 250, 280, 315,
                                        355, 400, 450, 500, 560, 630, 710, 800, 900, 1000};
  for (Steps decade = 1;; decade *= 10) {
    for (const Steps mark : marks) {
      if (mark * decade / 100 > steps) return mark * decade / 100;
    }
  }
}

Steps step_limit(const Limits& limits) {
  if (limits.tolerance) require(*limits.tolerance > 0, "the tolerance", limits.tolerance->get_d(), "positive");
  if (limits.seconds) require(*limits.seconds >= 0, "the time limit", *limits.seconds, "at least 0");
  if (limits.steps) {
    const bool in_range = *limits.steps >= 0 && *limits.steps <= most_steps;
    require(in_range, "the number of steps", static_cast<double>(*limits.steps), "from 0 to 2^53");
    return *limits.steps;
  }
  if (limits.seconds) return most_steps;
  return limits.tolerance ? 100'000'000 : 1'000'000;
}

bool is_look(Steps steps) { return steps == 0 || next_look(steps - 1) == steps; }

std::vector<Steps> looks_up_to(Steps last) {
  std::vector<Steps> looks;
  for (Steps look = 1; look < last; look = next_look(look)) looks.push_back(look);
  looks.push_back(last);
  return looks;
}

void require_replicas(Index count) {
  require(count >= 1 && count <= most_replicas, "the number of replicas", static_cast<double>(count), "from 1 to 2^31");
}

}  // namespace halpern::detail
