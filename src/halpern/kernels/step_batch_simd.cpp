#include "halpern/kernels/step_batch.hpp"
#include "halpern/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "halpern/kernels/step_batch_simd.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h:
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace halpern::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The generator's rounds wait for each other, so two vectors of steps take them side by side.
constexpr Index steps_at_once = 2 * hn::MaxLanes(hn::CappedTag<double, 8>());

#if HWY_TARGET == HWY_SCALAR
void fill_words(const RandomKey& key, Index at, StepBatch& batch) {
  for (Index k = at; k < at + steps_at_once; ++k) {
    Random random({key.seed, key.replica, key.step + k});
    batch.draw[0][k] = random.bits();
    batch.draw[1][k] = random.bits();
  }
}
#else
/// Philox4x32-10 for one step a lane. Each 32-bit word is the low half of a lane; the high halves hold leftovers that
/// the multiplications ignore.
class Words {
 public:
  HWY_INLINE Words(const RandomKey& key, Index at)
      : word0_(hn::Add(hn::Iota(d, 0), hn::Set(d, key.step + at))),
        word1_(hn::ShiftRight<32>(word0_)),
        word2_(hn::Set(d, key.replica)),
        word3_(hn::Zero(d)) {}

  HWY_INLINE void mix(std::uint32_t key0, std::uint32_t key1) {
    const hn::Repartition<std::uint32_t, Wide> halves;
    const auto product0 = hn::MulEven(hn::BitCast(halves, word0_), hn::Set(halves, 0xD2511F53U));
    const auto product1 = hn::MulEven(hn::BitCast(halves, word2_), hn::Set(halves, 0xCD9E8D57U));
    word0_ = hn::Xor(hn::ShiftRight<32>(product1), hn::Xor(word1_, hn::Set(d, key0)));
    word2_ = hn::Xor(hn::ShiftRight<32>(product0), hn::Xor(word3_, hn::Set(d, key1)));
    word1_ = product1;
    word3_ = product0;
  }

  HWY_INLINE void store(Index at, StepBatch& batch) const {
    const auto low = hn::Set(d, 0xFFFFFFFFU);
    hn::Store(hn::Or(hn::ShiftLeft<32>(word0_), hn::And(word1_, low)), d, &batch.draw[0][at]);
    hn::Store(hn::Or(hn::ShiftLeft<32>(word2_), hn::And(word3_, low)), d, &batch.draw[1][at]);
  }

 private:
  using Wide = hn::CappedTag<std::uint64_t, 8>;
  static constexpr Wide d{};
  hn::Vec<Wide> word0_, word1_, word2_, word3_;
};

HWY_INLINE void fill_words(const RandomKey& key, Index at, StepBatch& batch) {
  Words first(key, at);
  Words second(key, at + steps_at_once / 2);
  auto key0 = static_cast<std::uint32_t>(key.seed);
  auto key1 = static_cast<std::uint32_t>(key.seed >> 32);
#pragma GCC unroll 10
  for (int round = 0; round < 10; ++round) {
    first.mix(key0, key1);
    second.mix(key0, key1);
    key0 += 0x9E3779B9U;
    key1 += 0xBB67AE85U;
  }
  first.store(at, batch);
  second.store(at + steps_at_once / 2, batch);
}
#endif

void fill_lanes(const Schedule<double>& given, bool storm, const RandomKey& given_key, Index count, StepBatch& batch) {
  const Schedule<double> schedule = given;  // copies, which the stores below cannot alias
  const RandomKey key = given_key;
  const hn::CappedTag<double, 8> d;
  const auto one = hn::Set(d, 1);
  const auto a = hn::Set(d, schedule.a);
  for (Index at = 0; at < count; at += static_cast<Index>(hn::Lanes(d))) {
    const auto shifted = hn::Add(hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<double>(key.step + at))), a);
    hn::Store(hn::Div(a, shifted), d, &batch.beta[at]);
    if (storm) hn::Store(hn::Sub(one, hn::Div(hn::Set(d, schedule.c), shifted)), d, &batch.keep[at]);
    auto root = hn::Sqrt(shifted);
    if (schedule.power == 0.75) root = hn::Sqrt(hn::Mul(shifted, root));
    hn::Store(hn::Div(one, hn::Mul(hn::Set(d, schedule.H), root)), d, &batch.eta[at]);
    if (at % steps_at_once == 0) fill_words(key, at, batch);
  }
}

const char* target_name() {
  if (HWY_TARGET == HWY_AVX3) return "avx512";
  if (HWY_TARGET == HWY_AVX2) return "avx2";
  return HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 ? "scalar" : hwy::TargetName(HWY_TARGET);
}

}  // namespace halpern::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace halpern::detail {

HWY_EXPORT(fill_lanes);
HWY_EXPORT(target_name);

void fill_batch(const Schedule<double>& schedule, bool storm, const RandomKey& key, Index extra, StepBatch& batch) {
  HWY_DYNAMIC_DISPATCH(fill_lanes)(schedule, storm, key, batch.count + extra, batch);
  batch.first = key.step;
  if (key.step == 0) batch.keep[0] = 0;
  if (schedule.power == 0.5 || schedule.power == 0.75) return;
  for (Index k = 0; k < batch.count; ++k) batch.eta[k] = schedule.eta(key.step + k);
}

std::string instruction_set() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace halpern::detail
#endif
