#pragma once

#include <vector>

#include "delaying/node.hpp"

namespace crewline::engine::delaying {

/// A bound from jobs of which no two can overlap, because of links or resources, so that their
/// durations add up. They are picked greedily, longest first.
class PackingBound {
 public:
  static constexpr int kMostWays = 1024;

  explicit PackingBound(const Network& network);

  /// Whether every schedule of the node ends at `limit` or later.
  bool reaches(const Node& node, Time limit);

 private:
  const Network& network_;
  std::vector<BitSet> apart_;  ///< By way, the jobs that cannot overlap it.
  std::vector<BitSet> apartFromJob_;
  BitSet candidates_;
};

}  // namespace crewline::engine::delaying
