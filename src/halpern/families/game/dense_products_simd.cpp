#include <algorithm>
#include <array>
#include <utility>

#include "halpern/families/game/dense_products.hpp"
#include "halpern/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "halpern/families/game/dense_products_simd.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h:
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace halpern::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Columns that are added in one pass, which keeps more loads from memory in flight.
struct ColumnGroup {
  static constexpr std::size_t size = 8;

  /// The next columns with a weight, from `next` on. Missing ones have the weight 0.
  ColumnGroup(const ShortColumns& columns, const float* weights, std::size_t& next) {
    column.fill(columns.entries);
    for (std::size_t found = 0; found < size && next < columns.count; ++next) {
      column[found] = columns.entries + next * columns.length;
      weight[found] = weights[next];
      found += weights[next] != 0 ? 1 : 0;
    }
  }

  std::array<const std::int16_t*, size> column{};
  std::array<float, size> weight{};
};

/// Adds `short_padding` rows. Each sum is a chain of dependent instructions, so they advance side by side.
HWY_INLINE void add_group(const ColumnGroup& group, std::size_t row, float* HWY_RESTRICT out) {
  using Floats = hn::CappedTag<float, short_padding>;
  const Floats d;
  const hn::Rebind<std::int32_t, Floats> whole;
  const hn::Rebind<std::int16_t, Floats> stored;
  constexpr std::size_t lanes = hn::MaxLanes(Floats());
  std::array<hn::Vec<Floats>, short_padding / lanes> sums{};
#pragma GCC unroll 4
  for (std::size_t v = 0; v < sums.size(); ++v) sums[v] = hn::LoadU(d, out + row + v * lanes);
#pragma GCC unroll 8
  for (std::size_t k = 0; k < ColumnGroup::size; ++k) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < sums.size(); ++v) {
      const auto entries = hn::PromoteTo(whole, hn::LoadU(stored, group.column[k] + row + v * lanes));
      sums[v] = hn::MulAdd(hn::ConvertTo(d, entries), hn::Set(d, group.weight[k]), sums[v]);
    }
  }
#pragma GCC unroll 4
  for (std::size_t v = 0; v < sums.size(); ++v) hn::StoreU(sums[v], d, out + row + v * lanes);
}

HWY_INLINE void prefetch(const ColumnGroup& group, std::size_t row) {
#pragma GCC unroll 8
  for (const std::int16_t* column : group.column) __builtin_prefetch(column + row);
}

/// A thread's part of a column is too short for the processor to learn its stream, so the entries are asked for ahead,
/// and across the end of a group.
void combine_short_lanes(const ShortColumns& columns, const float* weights, std::size_t first, std::size_t end,
                         float* out) {
  constexpr std::size_t entries_in_a_cache_line = 32;
  const bool outgrows_cache = columns.length * columns.count > (std::size_t{1} << 21);
  const std::size_t ahead = std::min<std::size_t>(256, end - first);
  std::fill(out + first, out + end, 0.0F);
  std::size_t next = 0;
  for (ColumnGroup following(columns, weights, next); following.weight[0] != 0;) {
    const ColumnGroup group = std::exchange(following, {columns, weights, next});
    for (std::size_t i = first; i < end; i += short_padding) {
      if (outgrows_cache && i % entries_in_a_cache_line == 0) {
        const bool wraps = i + ahead >= end;
        prefetch(wraps ? following : group, i + ahead - (wraps ? end - first : 0));
      }
      add_group(group, i, out);
    }
  }
}

}  // namespace halpern::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace halpern::detail {

HWY_EXPORT(combine_short_lanes);

void combine_columns(const ShortColumns& columns, const float* weights, std::size_t first, std::size_t end,
                     float* out) {
  HWY_DYNAMIC_DISPATCH(combine_short_lanes)(columns, weights, first, end, out);
}

}  // namespace halpern::detail
#endif
