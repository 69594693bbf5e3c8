#pragma once

#include <vector>

#include "formats/mspdi/codes.hpp"
#include "formats/plan/notes.hpp"
#include "formats/plan/timing.hpp"

namespace crewline::formats::planner::mspdi {

/// People and machines, as against materials, costs and budgets.
bool isWorkResource(const Element& resource);
PlanResource resourceOf(const Element& resource);

/// In seconds of one unit. Absent if the file gives no work, as some producers do not.
std::optional<Seconds> remainingWorkOf(const Element& assignment, const Activity& activity);

/// The remaining work as the file spreads it over time, counted from `start`. None if it does not,
/// or if those figures do not add up.
std::vector<Assignment> timephasedWork(const Element& assignment, const Activity& activity,
                                       Moment start, const WorkClock& clock);

/// The stretches of what remains of an assignment, without their resource. `activity` has its
/// remaining duration and dates, and the assignment works by `clock`. With `trustDates`, the
/// assignment's own dates say where its work lies.
std::vector<Assignment> partsOf(const Element& assignment, const Activity& activity,
                                const WorkClock& clock, bool trustDates, Notes& notes);

}  // namespace crewline::formats::planner::mspdi
