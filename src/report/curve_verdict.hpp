#pragma once

#include <vector>

#include "crewline/tradeoff.hpp"
#include "report/verdict.hpp"

namespace crewline::report {

/// The points that have a schedule.
std::vector<const TradeoffPoint*> pricedPoints(const Tradeoff& curve);
/// The point's crews plus the downtime up to its first horizon.
double totalCost(const Tradeoff& curve, const TradeoffPoint& point);

Verdict curveVerdict(const Project& project, const Tradeoff& curve);

}  // namespace crewline::report
