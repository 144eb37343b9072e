#include "halpern/storage/sha256.hpp"

#include <fmt/core.h>
#include <gmpxx.h>

#include <bit>

#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>
#endif

namespace halpern::detail {
namespace {

using ShaState = std::array<std::uint32_t, 8>;
constexpr std::size_t sha_block = 64;

/// The standard's constants: the first 32 bits after the point in a root of each of the first primes.
template <std::size_t count>
std::array<std::uint32_t, count> roots_of_primes(unsigned long degree) {
  std::array<std::uint32_t, count> words{};
  mpz_class prime = 1;
  for (std::uint32_t& word : words) {
    mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
    mpz_class root = prime << (32 * degree);
    mpz_root(root.get_mpz_t(), root.get_mpz_t(), degree);
    word = static_cast<std::uint32_t>(root.get_ui());
  }
  return words;
}

const std::array<std::uint32_t, 64>& sha_round_constants() {
  static const auto constants = roots_of_primes<64>(3);
  return constants;
}

/// Section 6.2.2.
void sha_compress(ShaState& state, std::string_view blocks) {
  using std::rotr;
  const auto& constants = sha_round_constants();
  for (; !blocks.empty(); blocks.remove_prefix(sha_block)) {
    std::array<std::uint32_t, 64> w{};
    for (std::size_t k = 0; k < sha_block; ++k) w[k / 4] = w[k / 4] << 8 | static_cast<unsigned char>(blocks[k]);
    for (std::size_t t = 16; t < w.size(); ++t) {
      w[t] = w[t - 16] + (rotr(w[t - 15], 7) ^ rotr(w[t - 15], 18) ^ (w[t - 15] >> 3)) + w[t - 7] +
             (rotr(w[t - 2], 17) ^ rotr(w[t - 2], 19) ^ (w[t - 2] >> 10));
    }
    ShaState working = state;
    for (std::size_t t = 0; t < w.size(); ++t) {
      const auto [a, b, c, d, e, f, g, h] = working;
      const std::uint32_t first =
          h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + ((e & f) ^ (~e & g)) + constants[t] + w[t];
      const std::uint32_t second = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      working = {first + second, a, b, c, d + first, e, f, g};
    }
    for (std::size_t k = 0; k < state.size(); ++k) state[k] += working[k];
  }
}

#ifdef __x86_64__
/// The same with the processor's own instructions, without which hashing a table takes longer than reading it.
[[gnu::target("sha,sse4.1")]] void sha_compress_in_hardware(ShaState& state, std::string_view blocks) {
  const auto* constants = reinterpret_cast<const __m128i*>(sha_round_constants().data());
  const __m128i big_endian = _mm_set_epi8(12, 13, 14, 15, 8, 9, 10, 11, 4, 5, 6, 7, 0, 1, 2, 3);
  auto& [a, b, c, d, e, f, g, h] = state;
  using Lanes = std::array<std::uint32_t, 4>;
  auto abef = std::bit_cast<__m128i>(Lanes{f, e, b, a});
  auto cdgh = std::bit_cast<__m128i>(Lanes{h, g, d, c});
  for (; !blocks.empty(); blocks.remove_prefix(sha_block)) {
    const __m128i abef_before = abef;
    const __m128i cdgh_before = cdgh;
    const auto* words = reinterpret_cast<const __m128i*>(blocks.data());
    // The next sixteen words of the schedule.
    __m128i w0 = _mm_shuffle_epi8(_mm_loadu_si128(words), big_endian);
    __m128i w1 = _mm_shuffle_epi8(_mm_loadu_si128(words + 1), big_endian);
    __m128i w2 = _mm_shuffle_epi8(_mm_loadu_si128(words + 2), big_endian);
    __m128i w3 = _mm_shuffle_epi8(_mm_loadu_si128(words + 3), big_endian);
    for (int four_rounds = 0; four_rounds < 16; ++four_rounds) {
      const __m128i sums = _mm_add_epi32(w0, _mm_loadu_si128(constants + four_rounds));
      cdgh = _mm_sha256rnds2_epu32(cdgh, abef, sums);
      abef = _mm_sha256rnds2_epu32(abef, cdgh, _mm_unpackhi_epi64(sums, sums));
      const __m128i w4 =
          _mm_sha256msg2_epu32(_mm_add_epi32(_mm_sha256msg1_epu32(w0, w1), _mm_alignr_epi8(w3, w2, 4)), w3);
      w0 = w1;
      w1 = w2;
      w2 = w3;
      w3 = w4;
    }
    abef = _mm_add_epi32(abef, abef_before);
    cdgh = _mm_add_epi32(cdgh, cdgh_before);
  }
  const auto feba = std::bit_cast<Lanes>(abef);
  const auto hgdc = std::bit_cast<Lanes>(cdgh);
  state = {feba[3], feba[2], hgdc[3], hgdc[2], feba[1], feba[0], hgdc[1], hgdc[0]};
}
#endif

auto fastest_sha_compress() {
#ifdef __x86_64__
  std::array<unsigned, 4> features{};
  auto& [eax, ebx, ecx, edx] = features;
  if (__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) != 0 && (ebx & bit_SHA) != 0) return sha_compress_in_hardware;
#endif
  return sha_compress;
}

}  // namespace

Sha256::Sha256(Code code) : compress_(sha_compress) {
  static const ShaState initial = roots_of_primes<8>(2);
  static const auto fastest = fastest_sha_compress();
  state_ = initial;
  if (code == Code::fastest) compress_ = fastest;
}

void Sha256::add(std::string_view bytes) {
  size_ += bytes.size();
  if (!waiting_.empty()) {
    const std::string_view filling = bytes.substr(0, sha_block - waiting_.size());
    waiting_ += filling;
    if (waiting_.size() < sha_block) return;
    bytes.remove_prefix(filling.size());
    compress_(state_, waiting_);
  }
  const std::size_t whole = bytes.size() / sha_block * sha_block;
  compress_(state_, bytes.substr(0, whole));
  waiting_ = bytes.substr(whole);
}

std::string Sha256::digest() const {
  std::string padding = "\x80";
  while ((size_ + padding.size() + sizeof size_) % sha_block != 0) padding += '\0';
  for (int shift = 56; shift >= 0; shift -= 8) padding += static_cast<char>(8 * size_ >> shift);
  Sha256 padded = *this;
  padded.add(padding);
  std::string text;
  for (const std::uint32_t word : padded.state_) text += fmt::format("{:08x}", word);
  return text;
}

}  // namespace halpern::detail
