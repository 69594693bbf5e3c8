#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "instance/instance.hpp"
#include "model/working_time.hpp"

/// A clock counts only the open periods of a calendar. A task on that calendar then runs without a
/// pause, and a resource whose users share it is a plain cumulative.
namespace crewline::engine {

using SharedTime = std::shared_ptr<const WorkingTime>;

/// The periods in which any user of a resource can work.
struct ResourceClock {
  SharedTime open;
  /// By calendar of a user that pauses while others work, its working time on this clock.
  std::map<int, SharedTime> pausing;
};

/// Gives each resource its clock. Call it again after changing the calendars.
void assignClocks(Instance& instance);

/// Unites calendars, and remembers the results. A union only saves time or sharpens a bound, so
/// there are no more once they have taken a few million shifts to describe.
class Unions {
 public:
  /// Where any of the calendars is open; null if that is always, or too dear to describe.
  SharedTime of(const Instance& instance, const std::vector<int>& calendars);
  /// The calendar by the clock's readings; nothing if that is too dear.
  std::optional<WorkingTime> onClock(const WorkingTime& calendar, const WorkingTime& clock);

 private:
  std::map<std::vector<int>, SharedTime> known_;
  Cost shiftsLeft_ = 4'000'000;
};

/// Null if there is no calendar.
inline const WorkingTime* workingTimeOf(const Instance& instance, int calendar) {
  return calendar == kNoCalendar ? nullptr : instance.calendars[calendar].get();
}

// A null clock counts every period.

/// The number of the clock's periods before a time of 0 or more.
inline Time readingAt(const WorkingTime* clock, Time time) {
  return clock == nullptr ? time : static_cast<Time>(clock->openBefore(time));
}
/// When work that starts at this reading begins: the last time that has it.
inline Time startAt(const WorkingTime* clock, Time reading) {
  return static_cast<Time>(
      std::min<crewline::Time>(kNever, clock == nullptr ? reading : clock->openPeriod(reading)));
}
/// When work that finishes at this reading ends: the first time that has it.
inline Time finishAt(const WorkingTime* clock, Time reading) {
  return static_cast<Time>(
      std::min<crewline::Time>(kNever, clock == nullptr ? reading : clock->timeAfter(reading)));
}

/// The greatest reading at which work starts, or finishes, by a time of 0 or more; else -1.
inline Time lastReadingBy(const WorkingTime* clock, End end, Time time) {
  return end == End::Start ? readingAt(clock, time + 1) - 1 : readingAt(clock, time);
}

inline const WorkingTime* clockOf(const Resource& resource) {
  return resource.clock ? resource.clock->open.get() : nullptr;
}

/// The mode's working time on the clock of the resource that it uses; null if it is all of it.
inline const WorkingTime* pausesOf(const Instance& instance, const Mode& mode, const Use& use) {
  const ResourceClock* clock = instance.resources[use.resource].clock.get();
  if (clock == nullptr) return workingTimeOf(instance, mode.calendar);
  const auto own = clock->pausing.find(mode.calendar);
  return own == clock->pausing.end() ? nullptr : own->second.get();
}

/// Calls visit(begin, end) for each stretch of its resource's clock that the use holds, if its mode
/// starts at this reading of its own.
template <typename Visit>
void forEachHold(const WorkingTime* pauses, const Use& use, Time reading, Visit&& visit) {
  if (pauses == nullptr) return visit(reading + use.begin, reading + use.end);
  const Time end = finishAt(pauses, reading + use.end);
  for (Time time = startAt(pauses, reading + use.begin); time < end;) {
    const Span shift = pauses->shiftFrom(time);
    const auto begin = static_cast<Time>(std::clamp<crewline::Time>(shift.begin, time, end));
    time = static_cast<Time>(std::min<crewline::Time>(shift.end, end));
    if (begin < time) visit(begin, time);
  }
}

/// Capacity steps by the clock's readings.
std::vector<CapacityStep> onClock(const WorkingTime* clock, const std::vector<CapacityStep>& steps);

}  // namespace crewline::engine
