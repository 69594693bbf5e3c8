#pragma once

#include <bit>
#include <cstdint>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace crewline::engine::learning {

/// The loads of eight resources in one vector register.
using Lanes = std::int16_t __attribute__((vector_size(16)));
constexpr int kLaneCount = 8;

/// Two bits for each lane in which the comparison holds.
inline unsigned laneMask(Lanes comparison) {
#ifdef __SSE2__
  return _mm_movemask_epi8(std::bit_cast<__m128i>(comparison));
#else
  unsigned mask = 0;
  for (int lane = 0; lane < kLaneCount; ++lane) mask |= (comparison[lane] & 3U) << (2 * lane);
  return mask;
#endif
}

inline int firstLane(unsigned mask) {
  return std::countr_zero(mask) / 2;
}

inline Lanes allLanes(int value) {
  return Lanes{} + static_cast<std::int16_t>(value);
}

inline Lanes smallerOf(Lanes a, Lanes b) {
  return a < b ? a : b;
}

inline Lanes largerOf(Lanes a, Lanes b) {
  return a > b ? a : b;
}

}  // namespace crewline::engine::learning
