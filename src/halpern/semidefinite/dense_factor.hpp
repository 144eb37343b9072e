#pragma once

#include "halpern/semidefinite/block_rows.hpp"

namespace halpern::detail::semidefinite {

/// Inner products with a block's vectors.
class InnerProducts {
 public:
  explicit InnerProducts(const Matrix<double>& vectors);

  /// Each column of `images` begins with a vector, and has room after it for its products with all of the block's.
  /// This fills in those with the first `leading` ones, and with those from `rest` on.
  void fill(Matrix<double>& images, Index leading, Index rest);

 private:
  Index count_;
  Index depth_;
  Matrix<double> both_;  // the block's vectors by rows, and beside them a panel of the others
};

bool is_definite(const Matrix<double>& matrix);

/// left · rightᵀ, both stored by columns. BlockUpdate::overrun numbers beyond either may be read.
struct DenseProduct {
  const double* left;
  const double* right;
  Index stride;  ///< of both
  Index rows, columns, depth;
};
void subtract_product(const DenseProduct& product, double* target, Index target_stride);
/// Adds at least the lower triangle of A Aᵀ, for an A that is stored likewise.
void add_lower_gram(const double* A, Index stride, Index depth, Matrix<double>& sum);

/// L D Lᵀ of the first `width` columns of a positive semidefinite matrix with `height` rows, in place. What they add to
/// the rest is subtracted from the corner. A pivot that rounding has used up is made huge, which drops its row.
/// BlockUpdate::overrun numbers beyond the columns may be read.
void factorize_columns(const BlockRows::Schur& matrix, Index height, Index width, double* pivots);

}  // namespace halpern::detail::semidefinite
