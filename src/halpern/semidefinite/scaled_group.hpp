#pragma once

#include "halpern/semidefinite/affine_program.hpp"

namespace halpern::detail::semidefinite {

/// A group's matrices Z and their duals X, in Nesterov and Todd's scaling: Rᵀ Z R = R⁻¹ X R⁻ᵀ = Λ, which is diagonal.
/// All vectors are packed as the group's are.
class ScaledGroup {
 public:
  explicit ScaledGroup(const AffineGroup& group);

  /// Finds the scaling at these unknowns, and the lower triangle of the group's part of the Schur matrix. False if X or
  /// Z is no longer definite.
  bool scale(const Vector<double>& all, Matrix<double>& schur);
  /// Whether the matrices at the last unknowns were definite.
  [[nodiscard]] bool is_feasible() const { return feasible_; }
  [[nodiscard]] double complementarity() const { return lambda_.squaredNorm(); }
  [[nodiscard]] double dual_value() const { return -group_->constant.dot(X_); }
  [[nodiscard]] const Vector<double>& dual() const { return X_; }

  /// Aims at X Z = mu I, and with `corrects` makes up for the product of the last direction's dX and dZ.
  void aim(double mu, bool corrects);
  /// Takes the direction in which the unknowns move by so much.
  void follow(const Vector<double>& moves);
  /// Adds ⟨coefficient, X + dX⟩ for each unknown.
  void add_dual_sums(Vector<double>& sums) const;

  struct Steps {
    double X, Z;
  };
  /// To the boundary.
  [[nodiscard]] Steps longest_steps() const;
  [[nodiscard]] double complementarity_after(Steps steps) const;
  void move(Steps steps);

 private:
  struct MatrixPart {
    Index first, size;
    Matrix<double> R;
    Vector<double> lambda;
  };

  [[nodiscard]] Vector<double> own(const Vector<double>& all) const;
  bool scale(MatrixPart& part, const Vector<double>& values);

  const AffineGroup* group_;
  Index count_;    // of unknowns
  Index scalars_;  // the matrices of size 1
  std::vector<MatrixPart> parts_;
  bool feasible_ = false;
  Vector<double> X_, Z_, residual_, own_moves_;
  // The rest is scaled.
  Matrix<double> coefficients_, work_;
  Vector<double> lambda_, scaled_residual_, target_, dZ_;
};

}  // namespace halpern::detail::semidefinite
