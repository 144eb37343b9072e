#include <algorithm>
#include <array>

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

/// Eight columns at once, which keeps more loads from memory in flight.
void combine_short_lanes(const ShortColumns& columns, const float* weights, std::size_t first, std::size_t end,
                         float* out) {
  constexpr std::size_t together = 8;
  const hn::CappedTag<float, short_padding> d;
  const hn::Rebind<std::int32_t, decltype(d)> whole;
  const hn::Rebind<std::int16_t, decltype(d)> stored;
  const std::size_t length = columns.length;
  std::fill(out + first, out + end, 0.0F);
  for (std::size_t j = 0; j < columns.count;) {
    std::array<const std::int16_t*, together> column{};
    column.fill(columns.entries);
    std::array<float, together> weight{};
    for (std::size_t found = 0; found < together && j < columns.count; ++j) {
      column[found] = columns.entries + j * length;
      weight[found] = weights[j];
      found += weights[j] != 0 ? 1 : 0;
    }
    for (std::size_t i = first; i < end; i += hn::Lanes(d)) {
      auto sum = hn::LoadU(d, out + i);
#pragma GCC unroll 8
      for (std::size_t k = 0; k < together; ++k) {
        const auto entries = hn::ConvertTo(d, hn::PromoteTo(whole, hn::LoadU(stored, column[k] + i)));
        sum = hn::MulAdd(entries, hn::Set(d, weight[k]), sum);
      }
      hn::StoreU(sum, d, out + i);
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
