#pragma once

#include <array>
#include <bit>
#include <cstdint>

#ifdef __x86_64__
#include <immintrin.h>
#endif

/// Vector registers, with the one operation that the compiler's own vectors lack.
namespace crewline::engine {

using ByteLanes [[gnu::vector_size(32)]] = std::int8_t;
using WideLanes [[gnu::vector_size(32)]] = std::int16_t;
using ShortLanes [[gnu::vector_size(16)]] = std::int16_t;
constexpr int kShortLaneCount = 8;

/// `of` sets bit i if byte i of the vector is negative.
struct PortableSigns {
  template <typename Vector>
  static std::uint32_t of(const Vector& lanes) {
    std::uint32_t signs = 0;
    int shift = 0;
    for (std::uint64_t word : std::bit_cast<std::array<std::uint64_t, sizeof lanes / 8>>(lanes)) {
      if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
      signs |= ((word & 0x8080808080808080U) * 0x0002040810204081U >> 56) << shift;
      shift += 8;
    }
    return signs;
  }
  /// The same for the lanes of both.
  static std::uint32_t of(const WideLanes& low, const WideLanes& high) {
    using Narrow [[gnu::vector_size(16)]] = std::int8_t;
    return of(__builtin_convertvector(low >> 8, Narrow)) |
           of(__builtin_convertvector(high >> 8, Narrow)) << 16;
  }
};

#ifdef __x86_64__
struct Avx2Signs {
  [[gnu::target("avx2")]] static std::uint32_t of(const ByteLanes& lanes) {
    return _mm256_movemask_epi8(reinterpret_cast<const __m256i&>(lanes));
  }
  [[gnu::target("avx2")]] static std::uint32_t of(const WideLanes& low, const WideLanes& high) {
    const __m256i packed = _mm256_packs_epi16(reinterpret_cast<const __m256i&>(low),
                                              reinterpret_cast<const __m256i&>(high));
    return _mm256_movemask_epi8(_mm256_permute4x64_epi64(packed, 0xD8));
  }
};
#endif

/// Two bits for each lane in which the comparison holds.
inline unsigned laneMask(ShortLanes comparison) {
#ifdef __x86_64__
  return _mm_movemask_epi8(std::bit_cast<__m128i>(comparison));
#else
  return PortableSigns::of(comparison);
#endif
}

inline int firstLane(unsigned mask) {
  return std::countr_zero(mask) / 2;
}

inline ShortLanes allLanes(int value) {
  return ShortLanes{} + static_cast<std::int16_t>(value);
}

inline ShortLanes smallerOf(ShortLanes a, ShortLanes b) {
  return a < b ? a : b;
}

inline ShortLanes largerOf(ShortLanes a, ShortLanes b) {
  return a > b ? a : b;
}

/// The first lane that holds the largest value.
inline int largestLane(ShortLanes lanes) {
  ShortLanes most = largerOf(lanes, __builtin_shufflevector(lanes, lanes, 4, 5, 6, 7, 0, 1, 2, 3));
  most = largerOf(most, __builtin_shufflevector(most, most, 2, 3, 0, 1, 6, 7, 4, 5));
  most = largerOf(most, __builtin_shufflevector(most, most, 1, 0, 3, 2, 5, 4, 7, 6));
  return firstLane(laneMask(lanes == most));
}

}  // namespace crewline::engine
