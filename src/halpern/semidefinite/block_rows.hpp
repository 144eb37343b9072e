#pragma once

#include "halpern/semidefinite/chain_program.hpp"

namespace halpern::detail::semidefinite {

class InnerProducts;

inline Index triangle(Index size) { return size * (size + 1) / 2; }

/// A block's constraints as the rows of a linear map A of X. In order: the entries that the previous block fixes, the
/// inequalities, the zeros, and with a minus sign the entries that it passes on. Those last are the next block's first.
class BlockRows {
 public:
  BlockRows(const Block& block, int linked, bool is_last);

  [[nodiscard]] Index size() const { return vectors_->rows(); }
  [[nodiscard]] Index count() const { return std::ssize(starts_) - 1; }
  /// The rows but for those that it passes on.
  [[nodiscard]] Index own() const { return own_; }
  [[nodiscard]] Index first_inequality() const { return first_inequality_; }

  /// values += A(X), for a symmetric X.
  void add_values(const Matrix<double>& X, double* values) const;
  /// Aᵀ(y).
  [[nodiscard]] Matrix<double> combined(const double* y) const;

  /// Where the lower triangle of the Schur matrix goes, by columns: the first own() columns, and the corner that is
  /// left, which is part of the next block's.
  struct Schur {
    double* columns;
    double* corner;
    Index corner_stride;
  };
  /// Adds trace(Aᵢ X Aⱼ Z⁻¹) for i ≥ j.
  void add_schur(const Matrix<double>& X, const Matrix<double>& Z_inverse, const Schur& schur) const;

 private:
  void add_row(const std::vector<Product>& products);
  [[nodiscard]] double sign(Index row) const { return row < own_ ? 1 : -1; }
  void add_schur_columns(Index first, Index end, const Matrix<double>& X, const Matrix<double>& Z_inverse,
                         const Schur& schur, InnerProducts& inner) const;

  const Matrix<double>* vectors_;
  int passed_;
  std::vector<Product> products_;
  std::vector<int> row_of_;  // of each product
  std::vector<int> starts_{0};
  Index first_inequality_ = 0;
  Index own_ = 0;
};

}  // namespace halpern::detail::semidefinite
