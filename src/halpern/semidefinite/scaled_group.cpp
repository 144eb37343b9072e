#include "halpern/semidefinite/scaled_group.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <numbers>

#include "halpern/refine/block_update.hpp"
#include "halpern/semidefinite/dense_factor.hpp"

namespace halpern::detail::semidefinite {
namespace {

using std::numbers::sqrt2;

void pack(const Matrix<double>& matrix, double* entries) {
  for (Index i = 0; i < matrix.rows(); ++i) {
    for (Index j = 0; j <= i; ++j) *entries++ = (matrix(i, j) + matrix(j, i)) / (i == j ? 2 : sqrt2);
  }
}

Matrix<double> congruent(const Matrix<double>& outer, const Matrix<double>& inner) {
  const Matrix<double> half = inner * outer;
  return Matrix<double>(outer.transpose()) * half;
}

/// The linear map A ↦ Rᵀ A R on packed matrices, with the sign changed.
void write_minus_congruence(const Matrix<double>& R, double* map, Index stride) {
  for (Index i = 0; i < R.rows(); ++i) {
    for (Index j = 0; j <= i; ++j, map += stride) {
      double* entry = map;
      for (Index a = 0; a < R.rows(); ++a) {
        for (Index b = 0; b <= a; ++b) {
          *entry++ = -(R(i, a) * R(j, b) + R(j, a) * R(i, b)) * (i == j ? 1 / sqrt2 : 1) * (a == b ? 1 / sqrt2 : 1);
        }
      }
    }
  }
}

}  // namespace

Matrix<double> unpacked(const double* entries, Index size) {
  Matrix<double> matrix(size, size);
  for (Index i = 0; i < size; ++i) {
    for (Index j = 0; j <= i; ++j) matrix(i, j) = matrix(j, i) = *entries++ / (i == j ? 1 : sqrt2);
  }
  return matrix;
}

Spectrum::Spectrum(const Matrix<double>& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Matrix<double>> solver(symmetric);
  values = solver.eigenvalues();
  vectors = solver.eigenvectors();
}

ScaledGroup::ScaledGroup(const AffineGroup& group)
    : group_(&group), count_(std::ssize(group.unknowns)), scalars_(std::ranges::count(group.sizes, 1)) {
  const Index entries = group.constant.size();
  X_.setOnes(entries);
  Index first = scalars_, longest = 0;
  for (const int size : std::span(group.sizes).subspan(scalars_)) {
    parts_.push_back({first, size, {}, {}});
    pack(Matrix<double>::Identity(size, size), &X_[first]);
    first += triangle(size);
    longest = std::max(longest, triangle(size));
  }
  Z_ = X_;
  // The kernel that multiplies these reads a little beyond their ends.
  coefficients_.setZero(std::max<Index>(count_, BlockUpdate::overrun), entries + 1);
  work_.setZero(std::max(coefficients_.rows(), longest), 2 * longest + 1);
  lambda_ = scaled_residual_ = target_ = dZ_ = Vector<double>::Zero(entries);
}

Vector<double> ScaledGroup::own(const Vector<double>& all) const {
  Vector<double> values(count_);
  for (Index k = 0; k < count_; ++k) values[k] = all[group_->unknowns[k]];
  return values;
}

bool ScaledGroup::scale(const Vector<double>& all, Matrix<double>& schur) {
  const Vector<double> values = group_->constant + group_->coefficients.transpose() * own(all);
  residual_ = values - Z_;
  feasible_ = true;
  for (Index k = 0; k < scalars_; ++k) {
    const double factor = sqrt(X_[k] / Z_[k]);
    lambda_[k] = factor * Z_[k];
    scaled_residual_[k] = factor * residual_[k];
    coefficients_.col(k).head(count_) = factor * group_->coefficients.col(k);
    feasible_ = feasible_ && values[k] > 0;
  }
  if (!std::ranges::all_of(parts_, [&](MatrixPart& part) { return scale(part, values); })) return false;
  schur.setZero(count_, count_);
  add_lower_gram(coefficients_.data(), coefficients_.rows(), X_.size(), schur);
  return true;
}

/// With Z = L Lᵀ and Lᵀ X L = U Λ² Uᵀ, R is L⁻ᵀ U √Λ.
bool ScaledGroup::scale(MatrixPart& part, const Vector<double>& values) {
  const Index first = part.first, size = part.size, entries = triangle(size);
  feasible_ = feasible_ && is_definite(unpacked(&values[first], size));
  const Eigen::LLT<Matrix<double>> factor(unpacked(&Z_[first], size));
  if (factor.info() != Eigen::Success) return false;
  Spectrum spectrum(congruent(factor.matrixL(), unpacked(&X_[first], size)));
  if (!(spectrum.values[0] > 0)) return false;
  part.lambda = spectrum.values.cwiseSqrt();
  factor.matrixU().solveInPlace(spectrum.vectors);
  part.R = spectrum.vectors * part.lambda.cwiseSqrt().asDiagonal();
  pack(part.lambda.asDiagonal(), &lambda_[first]);
  pack(congruent(part.R, unpacked(&residual_[first], size)), &scaled_residual_[first]);

  work_.topLeftCorner(count_, entries) = group_->coefficients.middleCols(first, entries);
  write_minus_congruence(part.R, &work_(0, entries), work_.rows());
  coefficients_.middleCols(first, entries).setZero();
  subtract_product({work_.data(), &work_(0, entries), work_.rows(), count_, entries, entries}, &coefficients_(0, first),
                   coefficients_.rows());
  return true;
}

void ScaledGroup::aim(double mu, bool corrects) {
  const Vector<double> dX = corrects ? Vector<double>(target_ - dZ_) : Vector<double>::Zero(dZ_.size());
  for (Index k = 0; k < scalars_; ++k) target_[k] = (mu - dX[k] * dZ_[k]) / lambda_[k] - lambda_[k];
  for (const auto& [first, size, R, lambda] : parts_) {
    Matrix<double> target = unpacked(&dX[first], size) * unpacked(&dZ_[first], size);
    for (Index j = 0; j < size; ++j) {
      target(j, j) += square(lambda[j]) - mu;
      for (Index i = 0; i < size; ++i) target(i, j) *= -2 / (lambda[i] + lambda[j]);
    }
    pack(target, &target_[first]);
  }
  dZ_ = scaled_residual_;
}

void ScaledGroup::follow(const Vector<double>& moves) {
  const Vector<double> move = own(moves);
  dZ_ = scaled_residual_ + coefficients_.topLeftCorner(count_, dZ_.size()).transpose() * move;
  own_moves_ = move;
}

void ScaledGroup::add_dual_sums(Vector<double>& sums) const {
  const Vector<double> reached = lambda_ + target_ - dZ_;
  const Vector<double> values = coefficients_.topLeftCorner(count_, dZ_.size()) * reached;
  for (Index k = 0; k < count_; ++k) sums[group_->unknowns[k]] += values[k];
}

ScaledGroup::Steps ScaledGroup::longest_steps() const {
  const auto longest = [&](const Vector<double>& direction) {
    double least = -1e-9;
    for (Index k = 0; k < scalars_; ++k) least = std::min(least, direction[k] / lambda_[k]);
    for (const auto& [first, size, R, lambda] : parts_) {
      Matrix<double> relative = unpacked(&direction[first], size);
      relative.array() /= (lambda * lambda.transpose()).array().sqrt();
      if (is_definite(relative - least * Matrix<double>::Identity(size, size))) continue;
      const Eigen::SelfAdjointEigenSolver<Matrix<double>> solver(relative, Eigen::EigenvaluesOnly);
      least = std::min(least, solver.eigenvalues()[0]);
    }
    return -1 / least;
  };
  return {longest(target_ - dZ_), longest(dZ_)};
}

double ScaledGroup::complementarity_after(Steps steps) const {
  return (lambda_ + steps.X * (target_ - dZ_)).dot(lambda_ + steps.Z * dZ_);
}

void ScaledGroup::move(Steps steps) {
  Vector<double> dX = target_ - dZ_;
  for (Index k = 0; k < scalars_; ++k) dX[k] *= X_[k] / lambda_[k];
  for (const auto& [first, size, R, lambda] : parts_)
    pack(congruent(R.transpose(), unpacked(&dX[first], size)), &dX[first]);
  X_ += steps.X * dX;
  Z_ += steps.Z * (residual_ + group_->coefficients.transpose() * own_moves_);
}

}  // namespace halpern::detail::semidefinite
