#pragma once

#include "crewline/tradeoff.hpp"
#include "report/charts/drawing.hpp"

namespace crewline::report {

/// Adds crew cost against horizon and, with a downtime cost, the total. Adds nothing if no point
/// has a schedule.
void drawCurve(Drawing& drawing, const Project& project, const Tradeoff& curve);

}  // namespace crewline::report
