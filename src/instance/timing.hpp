#pragma once

#include <algorithm>

#include "instance/instance.hpp"

/// Where a mode may start, when it finishes and what it uses when: the only place that knows about
/// calendars and pauses. Releases, deadlines and the horizon are the caller's concern. "No such
/// time" is kNever when looking forwards and negative when looking back.
namespace crewline::engine {

/// The periods [begin, end).
struct Interval {
  Time begin = 0;
  Time end = 0;
};

namespace on_calendar {
Time nextStart(const Instance& instance, const Mode& mode, Time from);
Time previousStart(const Instance& instance, const Mode& mode, Time upTo);
/// The earliest time with `count` more open periods before it than `time` has.
Time after(const Instance& instance, int calendar, Time time, Time count);
/// The latest time with at least `count` fewer open periods before it than `time` has.
Time before(const Instance& instance, int calendar, Time time, Time count);
}  // namespace on_calendar

/// The whole shift that holds `period`, else the next; {kNever, kNever} if none is left.
Interval shiftFrom(const Instance& instance, int calendar, Time period);
/// The whole shift that holds `period`, else the previous; {0, 0} if there is none.
Interval shiftUpTo(const Instance& instance, int calendar, Time period);
/// The number of open periods in [begin, end).
Time openPeriods(const Instance& instance, int calendar, Time begin, Time end);

/// The first allowed start at or after `from`.
inline Time nextStart(const Instance& instance, const Mode& mode, Time from) {
  from = std::max(from, mode.firstStart);
  if (mode.calendar != kNoCalendar) from = on_calendar::nextStart(instance, mode, from);
  return from <= mode.lastStart ? from : kNever;
}

/// The last allowed start at or before `upTo`.
inline Time previousStart(const Instance& instance, const Mode& mode, Time upTo) {
  upTo = std::min(upTo, mode.lastStart);
  if (mode.calendar != kNoCalendar) upTo = on_calendar::previousStart(instance, mode, upTo);
  return upTo >= mode.firstStart ? upTo : -1;
}

/// When `worked` periods are done after an allowed start.
inline Time afterWork(const Instance& instance, const Mode& mode, Time start, Time worked) {
  if (!mode.pausable || worked == 0) return std::min(start + worked, kNever);
  return on_calendar::after(instance, mode.calendar, start, worked);
}

inline Time finishOf(const Instance& instance, const Mode& mode, Time start) {
  return afterWork(instance, mode, start, mode.duration);
}

/// The last allowed start that finishes at or before `finish`.
inline Time lastStartFinishingBy(const Instance& instance, const Mode& mode, Time finish) {
  return previousStart(instance, mode,
                       mode.pausable
                           ? on_calendar::before(instance, mode.calendar, finish, mode.duration)
                           : finish - mode.duration);
}

/// The first allowed start that finishes at or after `finish`.
inline Time firstStartFinishingFrom(const Instance& instance, const Mode& mode, Time finish) {
  if (finish >= kNever) return kNever;
  return nextStart(instance, mode,
                   mode.pausable
                       ? on_calendar::before(instance, mode.calendar, finish - 1, mode.duration) + 1
                       : finish - mode.duration);
}

/// The earliest time that the arc allows at its head when its tail is at `tail`. May be negative.
inline Time earliestHead(const Instance& instance, const Arc& arc, Time tail) {
  if (arc.calendar == kNoCalendar) return std::min(tail + arc.lag, kNever);
  return on_calendar::after(instance, arc.calendar, tail, arc.lag);
}

/// The latest time that the arc allows at its tail when its head is at `head`.
inline Time latestTail(const Instance& instance, const Arc& arc, Time head) {
  if (arc.calendar == kNoCalendar) return std::min(head - arc.lag, kNever);
  return on_calendar::before(instance, arc.calendar, head, arc.lag);
}

/// Calls visit(begin, end) for each stretch of periods in which the use holds its resource, in
/// order, for an allowed start.
template <typename Visit>
void forEachStretch(const Instance& instance, const Mode& mode, const Use& use, Time start,
                    Visit&& visit) {
  if (!mode.pausable) {
    visit(start + use.begin, start + use.end);
    return;
  }
  Time time = afterWork(instance, mode, start, use.begin);
  for (Time left = use.end - use.begin; left > 0 && time < kNever;) {
    const Interval shift = shiftFrom(instance, mode.calendar, time);
    const Time begin = std::max(time, shift.begin);
    time = std::min(shift.end, begin + left);
    left -= time - begin;
    if (begin < time) visit(begin, time);
  }
}

}  // namespace crewline::engine
