#pragma once

#include <cstddef>
#include <functional>
#include <vector>

/// The baselines: each method as one would first write it with Eigen, with dense updates, a sorting projection,
/// std::mt19937_64, and buffers allocated once. They are compiled apart, with -O3 -march=native.
namespace plain {

struct Parameters {
  bool storm;
  double a;
  double c;
  double H;
};

/// Takes so many more steps and returns the iterate.
using Loop = std::function<std::vector<double>(long steps)>;

/// A size × size game, column by column, whose row player maximises; in double, or in Boost's MPFR numbers.
Loop game(const double* payoff, long size, const Parameters& parameters);
Loop precise_game(const double* payoff, long size, const Parameters& parameters, unsigned digits);

/// Robust least squares with the paper's boxes and weight. The data are row by row.
Loop regression(const double* examples, const double* target, long rows, long features, const Parameters& parameters);

}  // namespace plain
