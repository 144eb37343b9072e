#pragma once

#include <functional>
#include <optional>

#include "certify/campaign/instance.hpp"

namespace halpern::detail::claims {

/// How near an instance comes to violating a claim; nothing if the claim was never evaluated on it.
using Score = std::function<std::optional<double>(const Instance&)>;

/// Climbs toward the instance with the largest score, among small ones or those of the given dimension. It starts from
/// random ones and from `start`, and ends early at an infinite score.
std::optional<Instance> climb(const Score& score, int rounds, const RandomKey& key, std::optional<Index> dimension = {},
                              const std::optional<Instance>& start = {});

/// Moves one of the problem's numbers at a time, by ever smaller factors, for as long as the score rises.
Instance polished(Instance instance, const Score& score, int rounds);

/// The simplest instance that this one leads to and that still fails.
Instance shrink(Instance instance, const std::function<bool(const Instance&)>& fails);

/// The problems that most often refute a claim: rotations, multiples of the identity and kinks, with the plainest sets
/// and noises. The simplest come first.
std::vector<Instance> plain_instances(std::optional<Index> dimension);

/// The campaign's problem with this number.
Instance numbered_instance(std::uint64_t seed, Index number, std::optional<Index> dimension);

}  // namespace halpern::detail::claims
