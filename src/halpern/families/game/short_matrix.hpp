#pragma once

#include <hwy/aligned_allocator.h>

#include <new>
#include <vector>

#include "halpern/families/game/dense_products.hpp"
#include "halpern/linear/huge_pages.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/scalars/vector.hpp"

namespace halpern::detail {

/// A dense matrix of 16-bit integers, at first 0, for products that are good to five digits.
class ShortMatrix {
 public:
  ShortMatrix(std::size_t rows, std::size_t columns)
      : length_((rows + short_padding - 1) / short_padding * short_padding),
        entries_(hwy::AllocateAligned<std::int16_t>(length_ * columns)),
        weights_(columns),
        sums_(length_) {
    if (!entries_) throw std::bad_alloc();
    prefer_huge_pages(entries_.get(), length_ * columns);
    share_range(std::ssize(weights_), static_cast<double>(length_ * columns), [&](Index first, Index end) {
      std::fill(entries_.get() + first * length_, entries_.get() + end * length_, 0);
    });
  }

  std::int16_t& operator()(Index row, Index column) { return entries_[column * length_ + row]; }

  /// Makes this the other's transpose.
  void transpose(const ShortMatrix& other) {
    constexpr Index together = 32;  // a line of the cache
    const Index rows = std::ssize(other.weights_);
    share_range(std::ssize(weights_), static_cast<double>(length_ * weights_.size()), [&](Index first, Index end) {
      for (Index top = 0; top < rows; top += together) {
        for (Index j = first; j < end; ++j) {
          for (Index i = top; i < std::min(top + together, rows); ++i)
            (*this)(i, j) = other.entries_[i * other.length_ + j];
        }
      }
    });
  }

  /// out ← unit · matrix · vector.
  void multiply(double unit, std::span<const double> vector, std::span<double> out) {
    // Adding and taking away 10⁻¹⁰ drops what would be a slow, subnormal float, and is far below a strategy's rounding.
    std::ranges::transform(vector, weights_.begin(),
                           [](double value) { return static_cast<float>(value + 1e-10 - 1e-10); });
    const auto padding = static_cast<Index>(short_padding);
    const double work = static_cast<double>(length_ * weights_.size()) / 12;
    share_range(std::ssize(sums_) / padding, work, [&](Index first, Index end) {
      combine_columns({entries_.get(), length_, weights_.size()}, weights_.data(), first * padding, end * padding,
                      sums_.data());
    });
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = unit * sums_[i];
  }

 private:
  std::size_t length_;
  hwy::AlignedFreeUniquePtr<std::int16_t[]> entries_;
  std::vector<float> weights_;
  std::vector<float> sums_;
};

}  // namespace halpern::detail
