#pragma once

#include "formats/mspdi/codes.hpp"
#include "formats/plan/notes.hpp"

namespace crewline::formats::planner::mspdi {

/// Fills an empty document with a plan as `toPlan` makes them. Each task gets its stored dates,
/// but nothing yet holds it there.
void writePlan(const XmlDocument& document, const Plan& plan, Notes& notes);

}  // namespace crewline::formats::planner::mspdi
