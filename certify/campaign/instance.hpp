#pragma once

#include <string>
#include <vector>

#include "certify/campaign/problem_class.hpp"
#include "halpern/scalars/random.hpp"

namespace halpern::detail::claims {

// In each list the simpler kinds come first.

enum class OperatorKind {
  rotation,  ///< of planes, which is extremal for Lemma D.1
  constant,
  skew,
  semidefinite,
  rank_deficient,
  badly_scaled,
  nonlinear,  ///< the gradient of a convex function, plus a skew part
  saddle,     ///< of a nonlinear convex-concave function
  game,
  kinked,  ///< piecewise linear, plus a skew part; see with_kinks
};

enum class ProxKind { free, box, nonnegative, ball, simplex, l1, product };

enum class NoiseKind {
  none,
  additive,        ///< two outcomes; B = 0
  multiplicative,  ///< four outcomes that meet Assumption 1.2 with equality
  heavy_tailed,    ///< the same, with rare outcomes 64 times the common ones
  columns,         ///< the shipped `uniform` oracle
  weighted,
  played,
  gaussian,  ///< the shipped with_noise
};

/// The recipe of a random problem and its schedules. It gives the same problem at every precision, up to rounding. The
/// defaults are the plainest values.
struct Instance {
  OperatorKind kind = OperatorKind::rotation;
  ProxKind prox = ProxKind::free;
  NoiseKind noise = NoiseKind::none;
  Index dimension = 2;
  std::uint64_t seed = 0;  ///< of the entries, the points and the samples

  double scale = 1;     ///< of the operator and its noise
  double mix = 0;       ///< the symmetric part, beside the skew one
  double distance = 1;  ///< from z* to z₀, before z₀ is projected
  double width = 1;     ///< of the sets
  double push = 0;      ///< of G(z*) against the active constraints
  double sigma = 1;
  double growth = 1;  ///< B

  // See Schedules.
  double a = 2;
  double H_margin = 1;
  double other_a = 4;
  double other_c_share = 0;
  double other_H = 2;
  double other_power = 0.5;

  bool operator==(const Instance&) const = default;
};

inline constexpr Index largest_instance_dimension = 200;

/// The nearest instance whose kinds go together: a game needs simplices and four coordinates, and so on.
Instance consistent(Instance instance);

/// The nearest instance that can be planted in the class.
Instance within(const ProblemClass& problems, Instance instance);

Instance random_instance(Random& random, Index dimension);

/// Makes about half of the nonlinear instances kinked. The paper's campaign has no need of those, since none of its
/// claims is about how G bends.
Instance with_kinks(Instance instance);

/// Changes a few of its numbers, or one of its kinds.
Instance mutated(Instance instance, Random& random, Index largest_dimension);

/// Those with one of the problem's numbers, unless it is 0, multiplied or divided by the factor.
std::vector<Instance> neighbours(const Instance& instance, double factor);

/// Instances that are each simpler in one respect. Any chain of them ends.
std::vector<Instance> simpler_than(const Instance& instance);

/// "operator=skew,prox=box,…", without the numbers that are at their defaults.
std::string to_text(const Instance& instance);
/// Throws InputError.
Instance parse_instance(std::string_view text);

}  // namespace halpern::detail::claims
