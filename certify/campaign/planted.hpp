#pragma once

#include "certify/campaign/instance.hpp"
#include "halpern/families/affine/affine.hpp"

namespace halpern::detail::claims {

/// G(z) = matrix · z + offset + bend(z), where the bend is the gradient of the convex κ Σ √(1 + (z_i − z*_i)²).
/// With a kink, each coordinate of the bend has the slope κ on one side of z*_i ± kink and 0 on the other.
template <Scalar T>
class BentProblem final : public AffineProblem<T> {
 public:
  struct Shape {
    Vector<T> solution;
    T kappa;
    T L;                          ///< of the whole operator
    std::optional<Index> x_size;  ///< if the matrix is that of a saddle function
    std::optional<T> kink{};
    bool flat_within = false;  ///< or else beyond the kinks
  };

  BentProblem(Matrix<T> matrix, Vector<T> offset, Prox<T> regularizer, Vector<T> start, Shape shape)
      : AffineProblem<T>(std::move(matrix), std::move(offset), std::move(regularizer), std::move(start),
                         Monotonicity::assume),
        shape_(std::move(shape)) {}

  [[nodiscard]] const T& kappa() const { return shape_.kappa; }
  void add_bend(const Vector<T>& z, Vector<T>& value) const;

  void apply(const Vector<T>& z, Vector<T>& value) const override;
  [[nodiscard]] std::optional<Index> x_size() const override { return shape_.x_size; }
  [[nodiscard]] std::optional<T> objective(const Vector<T>& z) const override;

 private:
  [[nodiscard]] T compute_lipschitz() const override { return shape_.L; }
  [[nodiscard]] std::unique_ptr<Oracle<T>> sampling_oracle(OracleKind kind) const override;

  Shape shape_;
};

/// An oracle for the affine part, with the bend added exactly.
template <Scalar T>
std::unique_ptr<Oracle<T>> bent_columns(const BentProblem<T>& problem, std::unique_ptr<Oracle<T>> columns);

/// A monotone problem that was built around its solution, with an oracle that knows valid constants.
template <Scalar T>
struct Planted {
  std::unique_ptr<Problem<T>> problem;
  Vector<T> solution;
  std::unique_ptr<Oracle<T>> oracle{};
};

/// The instance must be `within` the class. If that fixes L, the instance's scale says only how much of L the operator
/// uses.
template <Scalar T>
Planted<T> plant(const Instance& instance, const ProblemClass& problems = {});

}  // namespace halpern::detail::claims
