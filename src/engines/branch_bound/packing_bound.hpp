#pragma once

#include <vector>

#include "engines/branch_bound/node.hpp"

namespace crewline::engine::branch_bound {

/// A bound from jobs of which no two can overlap, because of links or resources, so that their
/// durations add up. They are picked greedily, longest first.
class PackingBound {
 public:
  static constexpr int kMostWays = 1024;

  explicit PackingBound(const PackedInstance& model);

  /// Whether every schedule of the node ends at `limit` or later.
  bool reaches(const Node& node, Time limit);

 private:
  const PackedInstance& model_;
  std::vector<BitSet> apart_;  ///< By way, the jobs that cannot overlap it.
  std::vector<BitSet> apartFromJob_;
  BitSet candidates_;
};

}  // namespace crewline::engine::branch_bound
