#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "model/dates.hpp"
#include "model/project_index.hpp"
#include "model/wording.hpp"
#include "model/working_length.hpp"

namespace crewline {
namespace {

/// Null if most of the work has none.
const Calendar* mainCalendar(const Project& project) {
  const IdIndex calendars(project.calendars);
  const IdIndex resources(project.resources);
  std::map<int, Time> work;
  for (const Task& task : project.tasks) {
    if (task.modes.empty() || task.modes[0].duration.empty()) continue;
    int calendar = task.calendar ? calendars.find(*task.calendar) : IdIndex::kAbsent;
    for (const auto& [id, profile] : task.modes[0].demands) {
      const int resource = resources.find(id);
      if (calendar != IdIndex::kAbsent || resource == IdIndex::kAbsent) continue;
      if (const auto& own = project.resources[resource].calendar) calendar = calendars.find(*own);
    }
    work[calendar] += task.modes[0].duration[0].value;
  }
  const auto most = std::ranges::max_element(work, {}, [](auto entry) { return entry.second; });
  return most == work.end() || most->first == IdIndex::kAbsent ? nullptr
                                                               : &project.calendars[most->first];
}

/// The commonest number of open periods in the first weeks' working days; 0 if there are none.
Time workingDay(const WorkingTime& open, const Timeline& timeline) {
  constexpr int kDays = 56;
  const Seconds midnight = floorDivide(timeline.start, kSecondsPerDay) * kSecondsPerDay;
  std::map<Time, int> days;
  for (int day = 1; day <= kDays; ++day) {
    const Time length = open.openIn(periodAt(timeline, midnight + day * kSecondsPerDay),
                                    periodAt(timeline, midnight + (day + 1) * kSecondsPerDay));
    if (length > 0) ++days[length];
  }
  const auto usual = std::ranges::max_element(days, {}, [](auto entry) { return entry.second; });
  return usual == days.end() ? 0 : usual->first;
}

std::string counted(double count, std::string_view unit) {
  const double rounded = count < 1 ? std::round(100 * count) / 100 : std::round(10 * count) / 10;
  return fmt::format("{:.10g} {}{}", rounded, unit, rounded == 1 ? "" : "s");
}

}  // namespace

WorkingLengths::WorkingLengths(const Project& project) : project_(project) {
  if (!project.timeline) return;
  if (const Calendar* calendar = mainCalendar(project)) open_ = WorkingTime(*calendar);
  if (project.timeline->periodSeconds <= kSecondsPerDay)
    day_ = workingDay(open_, *project.timeline);
}

std::string workingLengthOf(const Project& project, Time begin, Time end) {
  return WorkingLengths(project).of(begin, end);
}

std::string WorkingLengths::of(Time begin, Time end) const {
  if (!project_.timeline) return wording::length(project_, end - begin);
  // Calendars say nothing of the time before period 0, so the same days some weeks later stand in.
  if (const Time week = 7 * kSecondsPerDay / project_.timeline->periodSeconds;
      begin < 0 && week > 0) {
    const Time shift = (week - 1 - begin) / week * week;
    return of(begin + shift, end + shift);
  }
  const Time periods = open_.openIn(std::max<Time>(0, begin), std::max<Time>(0, end));
  // What lies wholly outside the main calendar, as a night's work may, is told in elapsed time.
  const bool outside = periods == 0 && end > begin;
  const double hours =
      static_cast<double>((outside ? end - begin : periods) * project_.timeline->periodSeconds) /
      3600;
  if (open_.alwaysOpen() || outside)
    return hours < 48 && project_.timeline->periodSeconds < kSecondsPerDay
               ? counted(hours, "hour")
               : counted(hours / 24, "day");
  if (day_ == 0 || periods < day_) return counted(hours, "working hour");
  return counted(static_cast<double>(periods) / static_cast<double>(day_), "working day");
}

}  // namespace crewline
