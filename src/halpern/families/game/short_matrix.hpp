#pragma once

#include <hwy/aligned_allocator.h>

#include <new>
#include <vector>

#include "halpern/families/game/dense_products.hpp"
#include "halpern/linear/huge_pages.hpp"
#include "halpern/scalars/vector.hpp"
#include "halpern/parallel/team.hpp"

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
    prefer_huge_pages(entries_.get(), length_ * columns * sizeof(std::int16_t));
    std::fill_n(entries_.get(), length_ * columns, 0);
  }

  std::int16_t& operator()(Index row, Index column) { return entries_[column * length_ + row]; }

  /// out ← unit · matrix · vector.
  void multiply(double unit, std::span<const double> vector, std::span<double> out) {
    // Adding and taking away 10⁻¹⁰ drops what would be a slow, subnormal float, and is far below a strategy's rounding.
    std::ranges::transform(vector, weights_.begin(),
                           [](double value) { return static_cast<float>(value + 1e-10 - 1e-10); });
    const auto padding = static_cast<Index>(short_padding);
    const double work = static_cast<double>(length_ * weights_.size()) / 12;
    share_range(std::ssize(sums_) / padding, work, [&](Index first, Index end) {
      combine_columns({entries_.get(), length_, weights_.size()}, weights_.data(), first * padding, end * padding, sums_.data());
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
