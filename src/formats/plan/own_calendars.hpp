#pragma once

#include "formats/plan/timing.hpp"
#include "formats/plan/work_calendar.hpp"

/// Activities whose assignments each run by their own calendar.
namespace crewline::formats::planner {

/// Makes an activity with one method follow the calendars of its assignments, each of which has a
/// calendar and counts its times in it.
void followOwnCalendars(Activity& activity, const Plan& plan, CalendarPool& pool);

/// What an activity with assignments apart takes from that start, on its own calendar.
Method exactMethod(const Activity& activity, Moment start, Timing& timing);

}  // namespace crewline::formats::planner
