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

/// L D Lᵀ of the first `width` columns of a positive semidefinite matrix with `height` rows, in place. What they add to
/// the rest is subtracted from the corner. A pivot that rounding has used up is made huge, which drops its row.
/// BlockUpdate::overrun numbers beyond the columns may be read.
void factorize_columns(const BlockRows::Schur& matrix, Index height, Index width, double* pivots);

}  // namespace halpern::detail::semidefinite
