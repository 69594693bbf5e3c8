#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <vector>

#include "instance/instance.hpp"
#include "instance/lanes.hpp"

namespace crewline::engine::heuristic {

/// Periods in one vector.
constexpr int kLanes = sizeof(ByteLanes);

/// A duration with the shifts that turn a mask of free periods into a mask of starts that have the
/// whole duration free, or a vector's length of it.
struct RunLength {
  explicit RunLength(Time periods) : duration(periods) {
    int covered = 1;
    for (std::uint8_t& shift : shifts) {
      shift = std::clamp(std::min(periods, kLanes) - covered, 0, covered);
      covered += shift;
    }
  }

  Time duration = 0;
  std::array<std::uint8_t, 5> shifts{};
};

/// What is free of each resource in each period, in one Lane each. Finding a start tests 64 periods
/// at once without a branch. Every access is to a whole aligned vector, so that a load is served
/// straight from the store before it. A Width above 0 fixes the number of resources, to unroll.
template <typename Lane, int Width>
class LaneProfile {
 public:
  /// Has room for tasks that finish by `periods`.
  LaneProfile(int resources, Time periods)
      : resources_(std::max(resources, Width)), rows_((periods / kLanes + 2) * resources_) {}

  [[nodiscard]] int width() const { return Width > 0 ? Width : resources_; }
  void set(int resource, Time period, Amount amount) {
    rows_[period / kLanes * resources_ + resource]
        .parts[period % kLanes / kPerPart][period % kPerPart] = amount;
  }
  [[nodiscard]] Time periods() const {
    return static_cast<Time>(rows_.size()) / resources_ * kLanes;
  }
  /// Makes the periods up to `end` as they are in `other`.
  void restore(const LaneProfile& other, Time end) {
    std::copy_n(other.rows_.begin(), (end / kLanes + 1) * resources_, rows_.begin());
  }

  template <typename Signs>
  [[nodiscard]] Time earliestFit(const Lane* demands, const RunLength& run, Time from) const {
    Time start = firstRun<Signs>(demands, run, from);
    for (Time checked = kLanes; checked < run.duration;) [[unlikely]] {
        const Time offset = std::min(checked, run.duration - kLanes);
        const Time later = firstRun<Signs>(demands, run, start + offset) - offset;
        checked = later == start ? checked + kLanes : 0;
        start = later;
      }
    return start;
  }

  void take(const Lane* demands, Time start, Time duration) {
    for (; duration > kLanes; start += kLanes, duration -= kLanes) [[unlikely]] {
        takeRun(demands, start, kLanes);
      }
    takeRun(demands, start, duration);
  }

 private:
  // The compiler splits a vector that is wider than a register badly, so a row is split here.
  static constexpr int kParts = sizeof(Lane);
  static constexpr int kPerPart = kLanes / kParts;
  using Vector [[gnu::vector_size(kLanes)]] = Lane;
  struct alignas(sizeof(Vector)) Row {
    Vector parts[kParts];
  };

  /// Two rows of set lanes, then two of clear ones.
  static constexpr auto kEdge = [] {
    std::array<Lane, 4 * kLanes> edge{};
    std::fill_n(edge.begin(), 2 * kLanes, -1);
    return edge;
  }();

  /// One part of a row whose first `count` lanes are set; `count` lies within -kLanes and 2 *
  /// kLanes.
  static void setFirst(Vector& mask, int part, int count) {
    std::memcpy(&mask, kEdge.data() + 2 * kLanes - count + part * kPerPart, sizeof mask);
  }

  template <typename Signs>
  static std::uint64_t signsOf(const Row& row) {
    if constexpr (kParts == 1) {
      return Signs::of(row.parts[0]);
    } else {
      return Signs::of(row.parts[0], row.parts[1]);
    }
  }

  template <typename Signs>
  [[nodiscard]] Time firstRun(const Lane* demands, const RunLength& run, Time from) const {
    const int resources = width();
    std::uint64_t allowed = ~std::uint64_t{0} << (static_cast<unsigned>(from) % kLanes);
    for (unsigned block = static_cast<unsigned>(from) / kLanes;; ++block) {
      const Row* rows = rows_.data() + block * resources;
      Row near{};
      Row far{};
#pragma GCC unroll 4
      for (int resource = 0; resource < resources; ++resource) {
#pragma GCC unroll 2
        for (int part = 0; part < kParts; ++part) {
          near.parts[part] |= rows[resource].parts[part] - demands[resource];
          far.parts[part] |= rows[resources + resource].parts[part] - demands[resource];
        }
      }
      std::uint64_t starts = allowed & ~(signsOf<Signs>(near) | signsOf<Signs>(far) << kLanes);
#pragma GCC unroll 5
      for (const std::uint8_t shift : run.shifts) starts &= starts >> shift;
      if (starts != 0) [[likely]]
        return static_cast<Time>(block * kLanes) + std::countr_zero(starts);
      allowed = ~std::uint64_t{0};
    }
  }

  void takeRun(const Lane* demands, Time start, Time length) {
    const int resources = width();
    const int offset = static_cast<int>(static_cast<unsigned>(start) % kLanes);
    Row* rows = rows_.data() + static_cast<unsigned>(start) / kLanes * resources;
#pragma GCC unroll 2
    for (int part = 0; part < kParts; ++part) {
      Vector before;
      Vector near;
      Vector far;
      setFirst(before, part, offset);
      setFirst(near, part, offset + length);
      setFirst(far, part, offset + length - kLanes);
      near &= ~before;
#pragma GCC unroll 4
      for (int resource = 0; resource < resources; ++resource) {
        const Lane demand = demands[resource];
        rows[resource].parts[part] -= near & demand;
        rows[resources + resource].parts[part] -= far & demand;
      }
    }
  }

  int resources_;
  std::vector<Row> rows_;  // By block of periods, then by resource.
};

}  // namespace crewline::engine::heuristic
