#pragma once

#include <cstddef>
#include <cstdint>

/// Branch-and-price over start times, for makespan; docs/branch-price.md gives the method.
namespace crewline::engine::branch_price {

/// Which fractional column to branch on.
enum class Branching : std::uint8_t {
  NearestHalf,
  NearestOne,
  EarliestStart,
  LatestFinish,
  Switch,  ///< LatestFinish while many are fractional, then NearestHalf.
  Split,   ///< Not a column, but a time before or after which a task starts.
};

struct Configuration {
  bool heuristics = true;  ///< Ours, for the first schedule and at the nodes, or the paper's start.
  Branching branching = Branching::Split;
  bool staticReduction = true;
  bool dynamicReduction = true;
  bool propagation = true;
  bool linkCuts = false;
  bool integerMaster = true;
  bool quickPricing = true;  ///< A column for each task a round, and no rounds that cannot prune.
  std::size_t treeBytes = std::size_t{1024} << 20;
};

/// Fewer fractional columns than this, for each task, count as few.
constexpr double kFewFractional = 0.2;

}  // namespace crewline::engine::branch_price
