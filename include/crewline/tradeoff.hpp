#pragma once

#include <optional>
#include <vector>

#include "crewline/solve.hpp"

namespace crewline {

struct TradeoffOptions {
  Options solve;             ///< Its time limit covers the whole curve.
  std::optional<Time> from;  ///< By default the shortest horizon that has a schedule.
  std::optional<Time> to;    ///< By default the horizon past which the cost no longer falls.
  std::optional<double> downtimeCost;  ///< Per period, as the planner counts costs.
};

/// The cheapest crews found for every horizon from `horizon` to `lastHorizon`.
struct TradeoffPoint {
  Time horizon = 0;
  Time lastHorizon = 0;
  Result result;  ///< Its status and bound hold for all those horizons.
  bool operator==(const TradeoffPoint&) const = default;
};

struct Tradeoff {
  std::vector<TradeoffPoint> points;    ///< By rising horizon and falling cost.
  std::optional<double> downtimeCost;   ///< The option times `costScale`, like the points' costs.
  std::optional<std::size_t> cheapest;  ///< The point with the least crew cost plus downtime.
  Status status = Status::Unknown;      ///< Optimal when the whole curve is proven.
  double seconds = 0;
  bool operator==(const Tradeoff&) const = default;
};

/// The curve of resource cost against horizon, whatever the project's own objective and horizon.
/// Throws as `solve` does. Its progress callback is told only the time.
Tradeoff tradeoff(const Project& project, const TradeoffOptions& options = {});

}  // namespace crewline
