#include "halpern/semidefinite/block_rows.hpp"

#include "halpern/parallel/team.hpp"
#include "halpern/semidefinite/dense_factor.hpp"

namespace halpern::detail::semidefinite {

BlockRows::BlockRows(const Block& block, int linked, bool is_last) : vectors_(&block.vectors), passed_(block.passed) {
  const auto add_entries = [&](int first, int count) {
    for (int i = first; i < first + count; ++i) {
      for (int j = first; j <= i; ++j) add_row({{i, j}});
    }
  };
  add_entries(0, linked);
  first_inequality_ = count();
  for (const Inequality& inequality : block.inequalities) add_row(inequality.products);
  for (const Product& zero : block.zeros) add_row({zero});
  own_ = count();
  if (!is_last) add_entries(static_cast<int>(size()), block.passed);
}

void BlockRows::add_row(const std::vector<Product>& products) {
  products_.insert(products_.end(), products.begin(), products.end());
  row_of_.resize(products_.size(), static_cast<int>(count()));
  starts_.push_back(static_cast<int>(products_.size()));
}

void BlockRows::add_values(const Matrix<double>& X, double* values) const {
  const Index n = size();
  const Matrix<double> images = X * *vectors_;
  for (std::size_t p = 0; p < products_.size(); ++p) {
    const auto [low, high] = std::minmax(products_[p].left, products_[p].right);
    const double value = high < n  ? X(low, high)
                         : low < n ? images(low, high - n)
                                   : vectors_->col(low - n).dot(images.col(high - n));
    values[row_of_[p]] += sign(row_of_[p]) * value;
  }
}

Matrix<double> BlockRows::combined(const double* y) const {
  const Index n = size();
  Matrix<double> sum = Matrix<double>::Zero(n, n);
  Matrix<double> partners = Matrix<double>::Zero(n, vectors_->cols());
  for (std::size_t p = 0; p < products_.size(); ++p) {
    const auto [low, high] = std::minmax(products_[p].left, products_[p].right);
    const double half = sign(row_of_[p]) * y[row_of_[p]] / 2;
    if (low >= n) {
      partners.col(high - n) += half * vectors_->col(low - n);
    } else {
      (high < n ? sum(low, high) : partners(low, high - n)) += half;
    }
  }
  sum.noalias() += partners * vectors_->transpose();
  return sum + sum.transpose();
}

/// With u and v a column's vectors and a and b a row's, the entry is the mean of (u X a)(v Z⁻¹ b) over the four orders.
void BlockRows::add_schur_columns(Index first, Index end, const Matrix<double>& X, const Matrix<double>& Z_inverse,
                                  const Schur& schur, InnerProducts& inner) const {
  const Index n = size();
  std::vector<int> used;
  for (int q = starts_[first]; q < starts_[end]; ++q) used.insert(used.end(), {products_[q].left, products_[q].right});
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  const Index count_used = std::ssize(used);
  Matrix<double> chosen = Matrix<double>::Zero(n, count_used);
  for (Index k = 0; k < count_used; ++k) {
    if (used[k] < n) chosen(used[k], k) = 1;
    if (used[k] >= n) chosen.col(k) = vectors_->col(used[k] - n);
  }

  // Only the rows from `first` on are wanted, and only their vectors.
  Index least = vectors_->cols();
  for (const Product& product : std::span(products_).subspan(starts_[first])) {
    for (const int vector : {product.left, product.right}) {
      if (vector >= n + passed_) least = std::min(least, vector - n);
    }
  }
  Matrix<double> images(n + vectors_->cols(), 2 * count_used);
  images.topLeftCorner(n, count_used).noalias() = X * chosen;
  images.topRightCorner(n, count_used).noalias() = Z_inverse * chosen;
  inner.fill(images, passed_, least);

  const auto place = [&](int vector) { return std::ranges::lower_bound(used, vector) - used.begin(); };
  for (Index j = first; j < end; ++j) {
    double* column = j < own_ ? schur.columns + j * count() : schur.corner + (j - own_) * schur.corner_stride;
    const Index first_row = j < own_ ? 0 : own_;
    for (int q = starts_[j]; q < starts_[j + 1]; ++q) {
      const double* Xu = &images(0, place(products_[q].left));
      const double* Xv = &images(0, place(products_[q].right));
      const double* Zu = Xu + count_used * images.rows();
      const double* Zv = Xv + count_used * images.rows();
      const auto add = [&](int from, int to, double weight) {
        for (int p = from; p < to; ++p) {
          const auto [a, b] = products_[p];
          column[row_of_[p] - first_row] += weight * (Xu[a] * Zv[b] + Xu[b] * Zv[a] + Xv[a] * Zu[b] + Xv[b] * Zu[a]);
        }
      };
      add(starts_[j], starts_[own_], 0.25);
      add(starts_[std::max(j, own_)], starts_.back(), -0.25 * sign(j));
    }
  }
}

void BlockRows::add_schur(const Matrix<double>& X, const Matrix<double>& Z_inverse, const Schur& schur) const {
  constexpr Index most_at_once = 160;
  const Index columns = count() <= most_at_once ? most_at_once : 16;
  const Index groups = (count() + columns - 1) / columns;
  share_range(groups, 4 * square(static_cast<double>(products_.size())), [&](Index begin, Index end) {
    InnerProducts inner(*vectors_);
    for (Index k = begin; k < end; ++k) {
      // Long and short columns alternate, so that the ranges take as long as each other.
      const Index first = columns * (k % 2 == 0 ? k / 2 : groups - 1 - k / 2);
      add_schur_columns(first, std::min(count(), first + columns), X, Z_inverse, schur, inner);
    }
  });
}

}  // namespace halpern::detail::semidefinite
