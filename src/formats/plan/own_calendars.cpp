#include "formats/plan/own_calendars.hpp"

namespace crewline::formats::planner {
namespace {

WorkClock weeklyClock(const WorkCalendar& calendar) {
  return {WorkingTime(inPeriods({.week = calendar.week}, {0, kTick})), 0};
}

/// The most time on the united week that this much work on its own can take. The worst start is
/// where one of its own shifts ends.
Seconds longestOn(const WorkCalendar& united, const WorkCalendar& own, Seconds work) {
  if (own.week == united.week || !hasWeeklyWork(own)) return work;
  const WorkClock ownClock = weeklyClock(own);
  const WorkClock unitedClock = weeklyClock(united);
  Seconds longest = work;
  for (const Span shift : ownClock.shiftsIn({0, kWeek})) {
    longest = std::max(longest, unitedClock.between(shift.end, ownClock.after(shift.end, work)));
  }
  return std::min(longest, kLongestTime);
}

}  // namespace

void followOwnCalendars(Activity& activity, const Plan& plan, CalendarPool& pool) {
  Method& method = activity.methods.front();
  std::set<int> calendars;
  for (const Assignment& part : method.assignments) calendars.insert(part.calendar.value_or(0));
  if (calendars.empty()) return;
  activity.calendar = pool.united(calendars);
  if (calendars.size() == 1) return;
  activity.apart = method.assignments;
  const Seconds whole = std::exchange(method.duration, 0);
  std::map<std::pair<int, int>, Assignment>
      hulls;  // Where the weeks differ, parts may fall anywhere.
  method.assignments.clear();
  for (Assignment& part : activity.apart) {
    part.length = part.length.value_or(std::max<Seconds>(0, whole - part.delay));
    const int own = part.calendar.value_or(0);
    const Seconds end = part.delay + *part.length;
    const Seconds latest = longestOn(plan.calendars[*activity.calendar], plan.calendars[own], end);
    method.duration = std::max(method.duration, latest);
    if (latest == end) {
      method.assignments.push_back(part);
      continue;
    }
    Assignment& hull = hulls.try_emplace({part.resource, own}, part).first->second;
    const Seconds hullEnd = std::max(latest, hull.delay + hull.length.value_or(0));
    hull.units = std::max(hull.units, part.units);
    hull.delay = std::min(hull.delay, part.delay);
    hull.length = hullEnd - hull.delay;
  }
  for (const auto& [key, hull] : hulls) method.assignments.push_back(hull);
}

Method exactMethod(const Activity& activity, Moment start, Timing& timing) {
  const WorkClock& united = timing.clock(activity.calendar);
  Method method;
  for (Assignment part : activity.apart) {
    const WorkClock& own = timing.clock(part.calendar);
    const Span dates{own.after(start, part.delay),
                     own.after(start, part.delay + part.length.value_or(0))};
    for (const Span shift : own.shiftsIn(dates)) {
      part.delay = united.between(start, shift.begin);
      part.length = shift.end - shift.begin;
      method.assignments.push_back(part);
      method.duration = std::max(method.duration, part.delay + *part.length);
    }
  }
  return method;
}

}  // namespace crewline::formats::planner
