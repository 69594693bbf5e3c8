#pragma once

#include "formats/planner/mspdi/document.hpp"
#include "formats/planner/notes.hpp"

namespace crewline::formats::planner::mspdi {

/// Fills an empty document with a plan as `toPlan` makes them. Each task gets its stored dates,
/// but nothing yet holds it there.
void writePlan(const Document& document, const Plan& plan, Notes& notes);

}  // namespace crewline::formats::planner::mspdi
