#include "certify/campaign/instance_search.hpp"

#include "claims/watch/trial.hpp"

namespace halpern::detail::claims {

std::optional<Instance> climb(const Score& score, int rounds, const RandomKey& key, std::optional<Index> dimension,
                              const std::optional<Instance>& start) {
  constexpr Index largest_dimension = 3;
  Random random(key, search_stream);
  std::optional<Instance> best;
  double largest = -infinity<double>();
  const auto offer = [&](Instance candidate) {
    candidate.dimension = dimension.value_or(candidate.dimension);
    candidate = consistent(candidate);
    const std::optional<double> value = score(candidate);
    if (!value || *value < largest) return;
    largest = *value;
    best = candidate;
  };
  if (start) offer(*start);
  for (int round = 0; round < rounds && largest < infinity<double>(); ++round) {
    offer(best && round >= rounds / 5 ? mutated(*best, random, largest_dimension)
                                      : random_instance(random, 1 + random.index(largest_dimension)));
  }
  return best;
}

Instance polished(Instance instance, const Score& score, int rounds) {
  std::optional<double> largest = score(instance);
  for (double factor = 4; factor > 1.01 && rounds > 0 && largest < infinity<double>();) {
    const Instance before = instance;
    for (const Instance& candidate : neighbours(before, factor)) {
      --rounds;
      if (const std::optional<double> value = score(candidate); value > largest) {
        largest = value;
        instance = candidate;
      }
    }
    if (instance == before) factor = sqrt(factor);
  }
  return instance;
}

Instance shrink(Instance instance, const std::function<bool(const Instance&)>& fails) {
  while (true) {
    const std::vector<Instance> simpler = simpler_than(instance);
    const auto next = std::ranges::find_if(simpler, fails);
    if (next == simpler.end()) return instance;
    instance = *next;
  }
}

std::vector<Instance> plain_instances(std::optional<Index> dimension) {
  std::vector<Instance> instances;
  for (const ProxKind prox : {ProxKind::free, ProxKind::box}) {
    for (const NoiseKind noise : {NoiseKind::none, NoiseKind::additive, NoiseKind::multiplicative}) {
      const Instance rotation{
          .prox = prox, .noise = noise, .dimension = dimension.value_or(2), .push = prox == ProxKind::box ? 1.0 : 0.0};
      for (const double mix : {0.0, 0.2, 1.0, 10.0}) {
        instances.push_back(rotation);
        instances.back().mix = mix;
      }
    }
  }
  // On a line, the seed decides whether the solution is at the edge, and which way a kink bends.
  for (const OperatorKind kind : {OperatorKind::semidefinite, OperatorKind::kinked}) {
    for (const ProxKind prox : {ProxKind::free, ProxKind::nonnegative}) {
      for (std::uint64_t seed = 0; seed < 4; ++seed) {
        instances.push_back({.kind = kind, .prox = prox, .dimension = dimension.value_or(1), .seed = seed, .push = 1});
      }
    }
  }
  return instances;
}

Instance numbered_instance(std::uint64_t seed, Index number, std::optional<Index> dimension) {
  Random random({.seed = seed, .step = number}, instance_stream);
  const Index drawn = 1 + random.index(8);
  return random_instance(random, dimension.value_or(drawn));
}

}  // namespace halpern::detail::claims
