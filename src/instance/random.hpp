#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace crewline::engine {

/// SplitMix64. The standard distributions differ between libraries, and a seed must not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31);
  }

  /// From 0 to count - 1.
  int below(std::int64_t count) { return static_cast<int>((next() >> 32) * count >> 32); }
  /// From least to most, both included.
  int between(int least, int most) { return least + below(std::int64_t{most} - least + 1); }
  /// In [0, 1).
  double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  bool chance(double probability) { return fraction() < probability; }

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (auto count = std::ssize(items); count > 1; --count) {
      std::swap(items[count - 1], items[below(count)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace crewline::engine
