#pragma once

#include <cstdint>

#include "engines/branch_price_cut/list_scheduling.hpp"

namespace crewline {
class Settings;
}

namespace crewline::engine::branch_price_cut {

enum class Propagation : std::uint8_t { Links, EdgeFinding, Energetic };
enum class Separation : std::uint8_t { None, GreedyPoint, BestPoint };

/// The choices of the branch-price-and-cut engine; docs/branch-price-cut.md explains each.
struct Method {
  /// Throws InputError for a bad value.
  static Method read(Settings& settings);

  Propagation propagation = Propagation::Energetic;
  bool levelling = true;
  bool nodeHeuristics = true;
  int groupSize = kPublishedGroupSize;
  bool sweep = true;
  std::int64_t sweepBytes = std::int64_t{1000} << 20;

  bool periodLp = true;
  bool onePerShift = true;
  bool linksInPricing = true;
  double smoothing = 0.8;
  Work pricingEffort = 20 * kWorkPerMillisecond;  ///< For one exact search of one shift.
  Work nodeEffort = 0;  ///< For one node's column generation; 0 leaves it to the engine.

  Separation separation = Separation::BestPoint;
  double cutTolerance = 0.3;
  bool cutsFromRoot = false;
  bool cutsOnFinish = true;

  std::int64_t nodeLimit = kNoCost;
  std::size_t treeBytes = std::size_t{1024} << 20;
};

}  // namespace crewline::engine::branch_price_cut
