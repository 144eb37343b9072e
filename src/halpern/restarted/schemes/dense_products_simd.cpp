#include <algorithm>
#include <array>

#include "halpern/kernels/targets.hpp"
#include "halpern/restarted/schemes/dense_products.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "halpern/restarted/schemes/dense_products_simd.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h:
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace halpern::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Both read four columns at once, which keeps more loads from memory in flight.

void dot_float_lanes(const FloatColumns& columns, const float* vector, float* out) {
  const hn::CappedTag<float, float_padding> d;
  // Backward, so that it starts with the columns that the other product has just left in the cache.
  for (std::size_t end = columns.count; end > 0; end -= std::min<std::size_t>(end, 4)) {
    std::array<std::size_t, 4> at{};
    for (std::size_t k = 0; k < 4; ++k) at[k] = end - std::min(end, k + 1);
    auto sum0 = hn::Zero(d);
    auto sum1 = sum0;
    auto sum2 = sum0;
    auto sum3 = sum0;
    for (std::size_t i = 0; i < columns.length; i += hn::Lanes(d)) {
      const auto factor = hn::LoadU(d, vector + i);
      sum0 = hn::MulAdd(hn::LoadU(d, columns.entries + at[0] * columns.length + i), factor, sum0);
      sum1 = hn::MulAdd(hn::LoadU(d, columns.entries + at[1] * columns.length + i), factor, sum1);
      sum2 = hn::MulAdd(hn::LoadU(d, columns.entries + at[2] * columns.length + i), factor, sum2);
      sum3 = hn::MulAdd(hn::LoadU(d, columns.entries + at[3] * columns.length + i), factor, sum3);
    }
    out[at[0]] = hn::GetLane(hn::SumOfLanes(d, sum0));
    out[at[1]] = hn::GetLane(hn::SumOfLanes(d, sum1));
    out[at[2]] = hn::GetLane(hn::SumOfLanes(d, sum2));
    out[at[3]] = hn::GetLane(hn::SumOfLanes(d, sum3));
  }
}

void combine_float_lanes(const FloatColumns& columns, const float* weights, float* out) {
  const hn::CappedTag<float, float_padding> d;
  std::fill_n(out, columns.length, 0.0F);
  for (std::size_t j = 0; j < columns.count;) {
    std::array<const float*, 4> column{columns.entries, columns.entries, columns.entries, columns.entries};
    std::array<float, 4> weight{};
    for (std::size_t found = 0; found < 4 && j < columns.count; ++j) {
      column[found] = columns.entries + j * columns.length;
      weight[found] = weights[j];
      found += weights[j] != 0 ? 1 : 0;
    }
    for (std::size_t i = 0; i < columns.length; i += hn::Lanes(d)) {
      auto sum = hn::MulAdd(hn::LoadU(d, column[0] + i), hn::Set(d, weight[0]), hn::LoadU(d, out + i));
      sum = hn::MulAdd(hn::LoadU(d, column[1] + i), hn::Set(d, weight[1]), sum);
      sum = hn::MulAdd(hn::LoadU(d, column[2] + i), hn::Set(d, weight[2]), sum);
      hn::StoreU(hn::MulAdd(hn::LoadU(d, column[3] + i), hn::Set(d, weight[3]), sum), d, out + i);
    }
  }
}

}  // namespace halpern::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace halpern::detail {

HWY_EXPORT(dot_float_lanes);
HWY_EXPORT(combine_float_lanes);

void dot_columns(const FloatColumns& columns, const float* vector, float* out) {
  HWY_DYNAMIC_DISPATCH(dot_float_lanes)(columns, vector, out);
}

void combine_columns(const FloatColumns& columns, const float* weights, float* out) {
  HWY_DYNAMIC_DISPATCH(combine_float_lanes)(columns, weights, out);
}

}  // namespace halpern::detail
#endif
