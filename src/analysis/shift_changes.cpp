#include "analysis/shift_changes.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace crewline {
namespace {

constexpr Seconds kOneHour = 3600;
constexpr Seconds kLongestBreak = 3 * kOneHour;
constexpr Seconds kLongestShift = 13 * kOneHour;
constexpr Seconds kShortestShift = 6 * kOneHour;
/// Work round the clock names no shifts, so they are assumed only in a plan as short as a shutdown.
constexpr Seconds kLongestShutdown = 42 * kSecondsPerDay;

Seconds timeOfDay(Seconds moment) {
  return moment - floorDivide(moment, kSecondsPerDay) * kSecondsPerDay;
}

/// Whether `next` is more of `shift`: after a meal break, or after the cut that midnight or the
/// calendar's repetition makes.
bool goesOn(Span shift, Span next, bool repeats) {
  const Seconds whole = next.end - shift.begin;
  if (next.begin != shift.end) {
    return next.begin - shift.end <= kLongestBreak && whole <= kLongestShift;
  }
  return (repeats || timeOfDay(next.begin) == 0) &&
         (whole < kSecondsPerDay || next.end - next.begin > kLongestShift);
}

/// The calendar's shifts as people count them, in seconds.
std::vector<Span> wholeShifts(const Calendar& calendar, const Timeline& timeline) {
  std::vector<Span> parts = calendar.shifts;
  std::ranges::sort(parts, {}, &Span::begin);
  const Time period = calendar.period.value_or(0);
  std::vector<Span> shifts;
  // A repetition may cut a shift in two, so the middle one of three is taken.
  for (int round = 0; round < (calendar.period ? 3 : 1); ++round) {
    for (const Span part : parts) {
      const Span next{secondsAt(timeline, part.begin + round * period),
                      secondsAt(timeline, part.end + round * period)};
      if (!shifts.empty() && goesOn(shifts.back(), next, part.begin == 0)) {
        shifts.back().end = std::max(shifts.back().end, next.end);
      } else {
        shifts.push_back(next);
      }
    }
  }
  if (!calendar.period) return shifts;
  std::erase_if(shifts, [&](Span shift) {
    return shift.end <= secondsAt(timeline, period) || shift.end > secondsAt(timeline, 2 * period);
  });
  return shifts;
}

/// When its shifts begin on most working days; empty if it works round the clock.
std::vector<Seconds> usualStarts(const Calendar& calendar, const Timeline& timeline) {
  std::map<Seconds, int> counts;
  for (const auto [begin, end] : wholeShifts(calendar, timeline)) {
    if (end - begin >= kSecondsPerDay) return {};
    ++counts[timeOfDay(begin)];
    // Readers join shifts that touch.
    if (end - begin > kLongestShift) ++counts[timeOfDay(begin + (end - begin) / 2)];
  }
  int most = 0;
  for (const auto& [start, count] : counts) most = std::max(most, count);
  std::vector<Seconds> starts;
  for (const auto& [start, count] : counts) {
    if (2 * count > most) starts.push_back(start);
  }
  return starts;
}

/// For each way in which crews are set to work, the positions of the calendars that it keeps.
std::set<std::set<int>> crewCalendars(const ProjectIndex& index,
                                      const std::vector<PlacedTask>& placed) {
  std::set<std::set<int>> all;
  for (const PlacedTask& entry : placed) {
    const Task& task = index.project.tasks[entry.task];
    std::set<int> kept;
    bool crewed = false;
    if (task.calendar) kept.insert(index.calendars.find(*task.calendar));
    for (const auto& [id, amounts] : task.modes[entry.mode].demands) {
      const Resource& resource = index.project.resources[index.resources.find(id)];
      if (resource.type != ResourceType::Renewable) continue;
      crewed = true;
      if (resource.calendar) kept.insert(index.calendars.find(*resource.calendar));
    }
    if (crewed && entry.span.begin < entry.span.end) all.insert(std::move(kept));
  }
  return all;
}

/// Trades that come on within a few hours of each other share the shift of the first.
std::vector<Seconds> spacedOut(const std::set<Seconds>& starts) {
  std::vector<Seconds> changes;
  for (const Seconds start : starts) {
    if (changes.empty() || start - changes.back() >= kShortestShift) changes.push_back(start);
  }
  if (changes.size() > 1 && changes.front() + kSecondsPerDay - changes.back() < kShortestShift) {
    changes.erase(changes.begin());
  }
  return changes;
}

/// After two short shifts, such as from 06:00 and from 14:00, the night is a third.
void addNight(std::vector<Seconds>& changes) {
  const Seconds first = changes[1] - changes[0];
  const Seconds second = kSecondsPerDay - first;
  if (3 * std::min(first, second) > kSecondsPerDay) return;
  changes.push_back(timeOfDay(first < second ? changes[1] + first : changes[0] + second));
  std::ranges::sort(changes);
}

/// Periods as long as shifts are the shifts. Otherwise there are two, from the morning's start.
std::vector<Seconds> assumedChanges(const Timeline& timeline, const std::vector<Seconds>& known) {
  const bool byPeriod =
      timeline.periodSeconds >= kShortestShift && kSecondsPerDay % timeline.periodSeconds == 0;
  const Seconds length = byPeriod ? timeline.periodSeconds : kSecondsPerDay / 2;
  Seconds first = timeOfDay(timeline.start) % length;
  if (!byPeriod && !known.empty()) {
    first = known.front() % length;
  } else if (!byPeriod && (first < 5 * kOneHour || first > 9 * kOneHour)) {
    first = 6 * kOneHour;
  }
  std::vector<Seconds> changes;
  for (; first < kSecondsPerDay; first += length) changes.push_back(first);
  return changes;
}

}  // namespace

std::vector<Seconds> shiftChanges(ProjectIndex& index, const std::vector<PlacedTask>& placed) {
  const Timeline& timeline = *index.project.timeline;
  std::map<int, std::vector<Seconds>> startsByCalendar;
  std::set<Seconds> starts;
  bool roundTheClock = false;
  for (const std::set<int>& calendars : crewCalendars(index, placed)) {
    bool limited = false;
    for (const int calendar : calendars) {
      const auto [entry, isNew] = startsByCalendar.try_emplace(calendar);
      if (isNew) entry->second = usualStarts(index.project.calendars[calendar], timeline);
      starts.insert(entry->second.begin(), entry->second.end());
      limited = limited || !entry->second.empty();
    }
    roundTheClock = roundTheClock || !limited;
  }
  std::vector<Seconds> changes = spacedOut(starts);
  if (changes.size() == 2) addNight(changes);
  if (changes.size() > 1) return changes;
  Time finish = 0;
  for (const PlacedTask& entry : placed) finish = std::max(finish, entry.span.end);
  if (roundTheClock && finish <= kLongestShutdown / timeline.periodSeconds) {
    return assumedChanges(timeline, changes);
  }
  // Midnight would cut a lone night shift in two.
  constexpr Seconds kEvening = 16 * kOneHour;
  return {!changes.empty() && changes.front() >= kEvening ? changes.front() : 0};
}

}  // namespace crewline
