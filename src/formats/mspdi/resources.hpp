#pragma once

#include <vector>

#include "formats/mspdi/document.hpp"
#include "formats/plan/notes.hpp"
#include "formats/plan/timing.hpp"

namespace crewline::formats::planner::mspdi {

/// People and machines, as against materials, costs and budgets.
bool isWorkResource(const Element& resource);
PlanResource resourceOf(const Element& resource);

/// The stretches of what remains of an assignment, without their resource. `activity` has its
/// remaining duration and dates, and works by `clock`.
std::vector<Assignment> partsOf(const Element& assignment, const Activity& activity,
                                const WorkClock& clock, Notes& notes);

}  // namespace crewline::formats::planner::mspdi
