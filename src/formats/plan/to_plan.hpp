#pragma once

#include "crewline/result.hpp"
#include "formats/plan/notes.hpp"
#include "formats/plan/plan.hpp"

namespace crewline::formats::planner {

/// As much of a valid project as a planning tool can hold, in outline order. Every activity has one
/// method and a calendar, on which the lags into it run unless they are elapsed; every resource has
/// a limit. With a result, the methods are the chosen ones and the stored dates are the schedule.
/// Throws InputError if the dates run past the year 2199.
Plan toPlan(const Project& project, const Result* result, Notes& notes);

}  // namespace crewline::formats::planner
