#pragma once

#include "analysis/analysis.hpp"
#include "report/charts/drawing.hpp"

namespace crewline::report {

/// Adds a Gantt chart, and under it the load of each renewable resource in use.
void drawSchedule(Drawing& drawing, const Analysis& analysis);

}  // namespace crewline::report
