#pragma once

#include "formats/planner/plan.hpp"

namespace crewline::formats::planner {

/// The greatest multiple of `unit` that is not above `value`.
constexpr std::int64_t floorTo(std::int64_t value, std::int64_t unit) {
  return value - (value % unit + unit) % unit;
}

constexpr std::int64_t roundTo(std::int64_t value, std::int64_t unit) {
  return floorTo(value + unit / 2, unit);
}

/// 0 for Sunday.
constexpr int weekdayOf(Moment moment) {
  constexpr Moment kSunday = 3 * kDay;
  return static_cast<int>((moment - kSunday - floorTo(moment - kSunday, kWeek)) / kDay);
}

/// Adds a shift as planning tools give it: an end at or before its beginning means midnight.
/// The day stays sorted, with touching shifts joined.
void addShift(WorkDay& day, Seconds begin, Seconds end);

const WorkDay& shiftsOn(const WorkCalendar& calendar, Moment midnight);
bool hasWeeklyWork(const WorkCalendar& calendar);
/// Whether both are open at the same times, whatever their names.
bool sameTimes(const WorkCalendar& first, const WorkCalendar& second);
/// Open where both are.
WorkCalendar commonTime(const WorkCalendar& first, const WorkCalendar& second);

/// The calendar in the periods of `timeline`, which must divide its shifts; without an id.
Calendar inPeriods(const WorkCalendar& calendar, const Timeline& timeline);

}  // namespace crewline::formats::planner
