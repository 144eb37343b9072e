#pragma once

#include "halpern/solve/options.hpp"

/// When a run is looked at, and how far it may go.
namespace halpern::detail {

/// The next step after `steps` at which the driver looks: 20 a decade, the powers of ten among them.
Steps next_look(Steps steps);
bool is_look(Steps steps);
/// Those from 1 on that are before `last`, and `last`.
std::vector<Steps> looks_up_to(Steps last);

/// Throws InputError for a limit that is negative or not a number; returns the most steps that the limits allow.
Steps step_limit(const Limits& limits);

/// Replicas with higher numbers are for tuning, whose samples must not be those of a measured run.
inline constexpr Index most_replicas = Index{1} << 31;
void require_replicas(Index count);

}  // namespace halpern::detail
