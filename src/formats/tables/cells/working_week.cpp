#include "formats/tables/cells/working_week.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/plan/timing.hpp"
#include "formats/plan/work_calendar.hpp"

namespace crewline::formats::tables {
namespace {

using planner::kDay;
using planner::kHour;
using planner::WorkCalendar;
using planner::WorkDay;

/// The first weekday and the number of days, likeliest first.
constexpr auto kWeeks = std::to_array<std::pair<int, int>>(
    {{1, 5}, {1, 6}, {0, 7}, {0, 5}, {6, 6}, {2, 5}, {6, 5}, {1, 4}, {2, 4}, {0, 4}});

WorkCalendar weekOf(std::pair<int, int> days, const WorkDay& hours) {
  WorkCalendar calendar{.name = "Standard"};
  for (int day = 0; day < days.second; ++day) calendar.week.at((days.first + day) % 7) = hours;
  return calendar;
}

/// The standard hours, those from the first start to the last finish of any day, and all of them.
std::vector<WorkDay> hoursToTry(const std::vector<DatedRow>& rows) {
  std::optional<Span> shift;
  for (const DatedRow& row : rows) {
    if (!row.start.hasTime || !row.finish || !row.finish->hasTime) continue;
    const Span own{row.start.moment - planner::floorTo(row.start.moment, kDay),
                   row.finish->moment - planner::floorTo(row.finish->moment - 1, kDay)};
    shift = {std::min(own.begin, shift.value_or(own).begin),
             std::max(own.end, shift.value_or(own).end)};
  }
  std::vector<WorkDay> hours{planner::standardCalendar().week[1]};
  if (shift && shift->begin < shift->end) hours.push_back({*shift});
  if (shift) hours.push_back({{0, kDay}});
  return hours;
}

/// Whether the row begins and ends in working time, and has as much of that as its duration.
bool bearsOut(const DatedRow& row, const planner::WorkClock& clock, double day) {
  const auto worksAt = [&](TypedDate date, bool isEnd) {
    const Seconds first = date.hasTime && isEnd ? date.moment - planner::kMinute : date.moment;
    return clock.between(first, first + (date.hasTime ? planner::kMinute : kDay)) > 0;
  };
  const TypedDate finish = row.finish.value_or(row.start);
  const bool instant = row.days == 0 || row.hours == 0 ||
                       (finish.hasTime && row.finish && finish.moment == row.start.moment);
  if (instant) return true;
  if (!worksAt(row.start, false)) return false;
  if (!row.finish) return true;
  const auto work = static_cast<double>(clock.between(row.start.moment, finish.moment));
  if (finish.hasTime && (row.days || row.hours))
    return std::abs(work - (row.days ? *row.days * day : row.hours.value_or(0) * kHour)) <
           planner::kMinute;
  if (!row.days) return worksAt(finish, true);
  // Some tables give the day after the last as the finish.
  const double days = std::ceil(*row.days);
  return work / day == days || (worksAt(finish, true) && work / day + 1 == days);
}

/// Without finishes: whether most tasks end just where another starts if every day counts, which
/// on working days they do not.
bool followInCalendarDays(const std::vector<DatedRow>& rows) {
  constexpr double kShortestWithWeekend = 6;
  std::set<Seconds> starts;
  for (const DatedRow& row : rows) starts.insert(row.start.moment);
  int lead = 0;
  int followed = 0;
  for (const DatedRow& row : rows) {
    if (row.finish || row.start.hasTime) return false;
    if (row.days < kShortestWithWeekend) continue;
    const double days = std::min(row.days.value_or(0), 1e5);
    const Seconds end = row.start.moment + std::llround(days) * kDay;
    if (end > *starts.rbegin()) continue;
    followed += starts.contains(end) ? 1 : 0;
    lead += starts.contains(end) ? 1 : -1;
  }
  return followed >= 2 && lead > 0;
}

}  // namespace

WorkCalendar weekShownBy(std::vector<DatedRow> rows) {
  if (followInCalendarDays(rows)) return weekOf({0, 7}, planner::standardCalendar().week[1]);
  // A start with a duration can simply wait for the next working day.
  std::erase_if(rows, [](const DatedRow& row) { return !row.finish && (row.days || row.hours); });
  WorkCalendar best;
  std::ptrdiff_t most = -1;
  for (const WorkDay& hours : hoursToTry(rows)) {
    double day = 0;
    for (const Span shift : hours) day += static_cast<double>(shift.end - shift.begin);
    for (const auto& days : kWeeks) {
      // Work round the clock does not stop for one day a week.
      if (day == kDay && days.second == 6) continue;
      const WorkCalendar calendar = weekOf(days, hours);
      const Seconds origin = planner::kFirstMoment;
      const planner::WorkClock clock(
          WorkingTime(planner::inPeriods(calendar, {origin, planner::kTick})), origin);
      const auto fitting = std::ranges::count_if(
          rows, [&](const DatedRow& row) { return bearsOut(row, clock, day); });
      // Dates that no week bears out say nothing against the usual one.
      if (fitting <= most || (most >= 0 && 4 * fitting < 3 * std::ssize(rows))) continue;
      most = fitting;
      best = calendar;
    }
  }
  return best;
}

std::string describeWeek(const WorkCalendar& calendar) {
  constexpr std::array kNames{"Sunday",   "Monday", "Tuesday", "Wednesday",
                              "Thursday", "Friday", "Saturday"};
  const auto works = [&calendar](int day) { return !calendar.week.at((day + 7) % 7).empty(); };
  std::string days = "every day";
  for (int day = 0; day < 7; ++day) {
    int last = day;
    if (!works(day) || works(day - 1)) continue;
    while (works(last + 1)) ++last;
    days = std::string(kNames.at(day)) + " to " + kNames.at(last % 7);
  }
  std::vector<std::string> shifts;
  for (const Span shift : calendar.week[2])
    shifts.push_back(clockText(shift.begin) + "-" + clockText(shift.end));
  return fmt::format("{}, {}", days, fmt::join(shifts, " and "));
}

}  // namespace crewline::formats::tables
