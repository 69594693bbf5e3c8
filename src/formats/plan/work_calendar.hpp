#pragma once

#include <set>
#include <string_view>

#include "formats/plan/plan.hpp"

namespace crewline::formats::planner {

/// The greatest multiple of `unit` that is not above `value`.
constexpr std::int64_t floorTo(std::int64_t value, std::int64_t unit) {
  return floorDivide(value, unit) * unit;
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

/// The calendar in the periods of `timeline`, which must divide its shifts; without an id.
Calendar inPeriods(const WorkCalendar& calendar, const Timeline& timeline);

/// The times of the first day that the second lacks.
WorkDay without(const WorkDay& first, const WorkDay& second);

/// Adds calendars to a plan, each set of working times once: most of a file's are copies.
class CalendarPool {
 public:
  explicit CalendarPool(Plan& plan) : calendars_(plan.calendars) {}

  /// Its index in the plan. Throws InputError, without the file's name, when there are too many.
  int add(WorkCalendar calendar);
  /// Open where both are; the first if they share no weekly time.
  int shared(int first, int second);
  /// Open where any is.
  int united(const std::set<int>& calendars);

 private:
  std::vector<WorkCalendar>& calendars_;
  std::map<std::pair<int, int>, int> shared_;
  std::map<std::set<int>, int> united_;
  std::size_t exceptionDays_ = 0;
};

}  // namespace crewline::formats::planner
