#include "halpern/semidefinite/dense_factor.hpp"

#include <Eigen/Cholesky>
#include <numeric>

#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/refine/block_update.hpp"

namespace halpern::detail::semidefinite {
namespace {

constexpr Index panel = BlockUpdate::most_depth;

/// target(i, j) −= Σ_k left(i, k) pivots[k] right(j, k), for at most a panel of columns and of depth.
struct DenseUpdate {
  explicit DenseUpdate(Index most_rows) : counting(most_rows + panel) {
    std::iota(counting.begin(), counting.end(), 0);
  }

  void operator()(const double* left, const double* right, Index stride, const double* pivots, Index rows,
                  Index columns, Index depth, double* target, Index target_stride) const {
    subtract_block({left, right, stride, pivots, static_cast<int>(rows), static_cast<int>(columns),
                    static_cast<int>(depth), target, target_stride, counting.data(), counting.data()});
  }

  std::vector<int> counting;
};

void factorize_panel(double* values, Index rows, Index stride, Index width, const double* diagonal, double* pivots,
                     const DenseUpdate& update) {
  constexpr Index together = 4;
  const auto from_row = [&](Index i, Index j) { return Eigen::Map<Vector<double>>(values + j * stride + i, rows - i); };
  for (Index j = 0; j < width; ++j) {
    if (j > 0 && j % together == 0) {
      update(values + j, values + j, stride, pivots, rows - j, std::min(together, width - j), j,
             values + j * stride + j, stride);
    }
    for (Index k = j - j % together; k < j; ++k) from_row(j, j) -= (pivots[k] * from_row(j, k)[0]) * from_row(j, k);
    const double pivot = from_row(j, j)[0];
    pivots[j] = pivot > 1e-16 * diagonal[j] ? pivot : 1e100;
    from_row(j, j) *= 1 / pivots[j];
  }
}

}  // namespace

bool is_definite(const Matrix<double>& matrix) {
  return all_finite(matrix) && Eigen::LLT<Matrix<double>>(matrix).info() == Eigen::Success;
}

void subtract_product(const DenseProduct& product, double* target, Index target_stride) {
  const auto& [left, right, stride, rows, columns, depth] = product;
  const std::vector<double> ones(panel, 1);
  const DenseUpdate update(rows);
  for (Index j = 0; j < columns; j += panel) {
    for (Index k = 0; k < depth; k += panel) {
      update(left + k * stride, right + k * stride + j, stride, ones.data(), rows, std::min(panel, columns - j),
             std::min(panel, depth - k), target + j * target_stride, target_stride);
    }
  }
}

void add_lower_gram(const double* A, Index stride, Index depth, Matrix<double>& sum) {
  const std::vector<double> signs(panel, -1);
  const Index rows = sum.rows();
  const DenseUpdate update(rows);
  for (Index k = 0; k < depth; k += panel) {
    for (Index j = 0; j < rows; j += panel) {
      const double* source = A + k * stride + j;
      update(source, source, stride, signs.data(), rows - j, std::min(panel, rows - j), std::min(panel, depth - k),
             &sum(j, j), rows);
    }
  }
}

InnerProducts::InnerProducts(const Matrix<double>& vectors)
    : count_(vectors.cols()),
      depth_(vectors.rows()),
      both_(Matrix<double>::Zero(std::max(count_, panel), 2 * depth_ + 1)) {
  both_.topLeftCorner(count_, depth_) = vectors.transpose();
}

void InnerProducts::fill(Matrix<double>& images, Index leading, Index rest) {
  std::array<double, panel> signs{};
  signs.fill(-1);
  const DenseUpdate update(count_);
  for (Index j = 0; j < images.cols(); j += panel) {
    const Index columns = std::min(panel, images.cols() - j);
    both_.block(0, depth_, columns, depth_) = images.block(0, j, depth_, columns).transpose();
    for (const auto& [first, end] : {std::pair{Index{0}, leading}, {rest, count_}}) {
      images.block(depth_ + first, j, end - first, columns).setZero();
      for (Index k = 0; k < depth_ && first < end; k += panel) {
        update(&both_(first, k), &both_(0, depth_ + k), both_.rows(), signs.data(), end - first, columns,
               std::min(panel, depth_ - k), &images(depth_ + first, j), images.rows());
      }
    }
  }
}

void factorize_columns(const BlockRows::Schur& matrix, Index height, Index width, double* pivots) {
  const DenseUpdate update(height);
  // Subtracts what the columns before `done` add to a panel of later ones, a few rows at a time so that those stay in
  // the cache.
  const auto catch_up = [&](Index first, Index columns, Index done, double* target, Index target_stride) {
    constexpr Index strip = 240;
    const double work = static_cast<double>((height - first) * columns * done) / 8;
    share_range((height - first + strip - 1) / strip, work, [&](Index begin, Index end) {
      for (Index i = first + begin * strip; i < std::min(height, first + end * strip); i += strip) {
        for (Index k = 0; k < done; k += panel) {
          const double* source = matrix.columns + k * height;
          update(source + i, source + first, height, pivots + k, std::min(strip, height - i), columns,
                 std::min(panel, done - k), target + i - first, target_stride);
        }
      }
    });
  };
  for (Index first = 0; first < width; first += panel) {
    throw_if_interrupted();
    const Index columns = std::min(panel, width - first);
    double* values = matrix.columns + first * (height + 1);
    std::array<double, panel> diagonal{};
    for (Index j = 0; j < columns; ++j) diagonal[j] = values[j * (height + 1)];
    catch_up(first, columns, first, values, height);
    factorize_panel(values, height - first, height, columns, diagonal.data(), pivots + first, update);
  }
  for (Index first = width; first < height; first += panel) {
    catch_up(first, std::min(panel, height - first), width,
             matrix.corner + (first - width) * (matrix.corner_stride + 1), matrix.corner_stride);
  }
}

}  // namespace halpern::detail::semidefinite
