#pragma once

#include <complex>

#include "certify/horizon/stage.hpp"

/// Linear problems in the complex plane, on which a run's second moments follow without sampling. They show what a
/// bound cannot go below, and how large the program's vectors are likely to be.
namespace halpern::detail::horizon {

/// G(z) = slope · z, r(z) = curvature · |z|²/2, z₀ = D, and with independent fair signs ξ₁ and ξ₂ the sample
/// G(z) + ξ₁ B (z − z₀) + ξ₂ sigma.
struct LinearProblem {
  std::complex<double> slope;
  std::complex<double> curvature;  ///< real, unless it only serves to find sizes
  double B, sigma, D;
};

/// The problems of a setting, by three numbers from 0 to 1.
class LinearProblems {
 public:
  /// Lambda limits B only for a method that shares samples. A run of so many steps can tell gains apart down to about
  /// L / steps.
  LinearProblems(const Setting& setting, bool shares_samples, Steps steps);

  /// The gain runs from the least to the largest, the turn from 0 to the widest angle, and the curvature from 0 to far
  /// above L.
  [[nodiscard]] LinearProblem at(double gain, double turn, double curvature) const;
  [[nodiscard]] int octaves() const;
  [[nodiscard]] bool has_curvature() const { return !unconstrained_; }

 private:
  double L_, Lambda_, B_, sigma_, D_, mu_, rho_;
  double least_gain_, most_gain_;
  bool shares_samples_, unconstrained_;
};

/// A sum of basis vectors, in floating point.
using Sketch = std::vector<std::pair<int, double>>;
Sketch sketch_of(const Combination& combination);

/// All that a run on a LinearProblem needs of a stage.
struct StageSketch {
  explicit StageSketch(const Stage& stage);

  struct Definition {
    Unknown::Kind kind;
    Sketch from;
    double scalar;  ///< a prox's step, or one over the root of a batch
    int first_of_sample;
  };
  std::vector<Definition> unknowns;
  std::vector<Sketch> passed;
};

class LinearRun {
 public:
  /// A random vector's coordinates in an orthonormal basis of L². Those beyond the end are 0.
  using Coordinates = std::vector<std::complex<double>>;

  explicit LinearRun(const LinearProblem& problem) : problem_(problem) {}

  void enter(const StageSketch& stage);
  [[nodiscard]] Coordinates value(const Sketch& sketch) const;
  /// The vectors that the stage passes on become the basis, with no more coordinates than vectors.
  void leave(const StageSketch& stage);
  void magnify(double factor);
  [[nodiscard]] const std::vector<Coordinates>& basis() const { return basis_; }

 private:
  void add_noises(std::span<const StageSketch::Definition> noises);

  LinearProblem problem_;
  std::vector<Coordinates> basis_;
  std::size_t dimension_ = 1;
};

double squared_length(const LinearRun::Coordinates& coordinates);

struct WorstLinear {
  LinearProblem problem;
  double error;  ///< the root mean square; infinite if it overflowed
};
/// Searches a grid, and then finer ones around its best point.
WorstLinear worst_linear_problem(const LinearProblems& problems, const std::vector<StageSketch>& stages);

}  // namespace halpern::detail::horizon
