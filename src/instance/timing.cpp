#include "instance/timing.hpp"

#include "model/working_time.hpp"

namespace crewline::engine {
namespace {

Time narrowed(crewline::Time time) {
  return static_cast<Time>(std::min<crewline::Time>(time, kNever));
}

Interval narrowed(Span span) {
  return {narrowed(span.begin), narrowed(span.end)};
}

}  // namespace

Interval shiftFrom(const Instance& instance, int calendar, Time period) {
  if (calendar == kNoCalendar) return {0, kNever};
  return narrowed(instance.calendars[calendar]->shiftFrom(period));
}

Interval shiftUpTo(const Instance& instance, int calendar, Time period) {
  if (calendar == kNoCalendar) return {0, kNever};
  return narrowed(instance.calendars[calendar]->shiftUpTo(period));
}

Time openPeriods(const Instance& instance, int calendar, Time begin, Time end) {
  if (begin >= end) return 0;
  if (calendar == kNoCalendar) return end - begin;
  return narrowed(instance.calendars[calendar]->openIn(begin, end));
}

Time on_calendar::nextStart(const Instance& instance, const Mode& mode, Time from) {
  const WorkingTime& open = *instance.calendars[mode.calendar];
  const Time unbroken = mode.pausable ? 1 : mode.duration;
  if (unbroken > open.longestShift()) return kNever;
  // If no shift of one whole repetition is long enough, none ever is.
  const auto giveUp = std::min<crewline::Time>(
      std::max<crewline::Time>(from, open.repeatsFrom()) + open.period(), kNever - 1);
  for (crewline::Time time = from;;) {
    const Span shift = open.shiftFrom(time);
    time = std::max(time, shift.begin);
    if (time > giveUp) return kNever;
    if (shift.end - time >= unbroken) return narrowed(time);
    time = shift.end;
  }
}

Time on_calendar::previousStart(const Instance& instance, const Mode& mode, Time upTo) {
  const WorkingTime& open = *instance.calendars[mode.calendar];
  const Time unbroken = mode.pausable ? 1 : mode.duration;
  if (unbroken > open.longestShift()) return -1;
  for (crewline::Time time = upTo; time >= 0;) {
    const Span shift = open.shiftUpTo(time);
    const crewline::Time start = std::min(time, shift.end - unbroken);
    if (start >= shift.begin) return narrowed(start);
    time = shift.begin - 1;
    if (time < upTo - 2 * open.period()) time = std::min(time, open.repeatsFrom());
  }
  return -1;
}

Time on_calendar::after(const Instance& instance, int calendar, Time time, Time count) {
  const WorkingTime& open = *instance.calendars[calendar];
  return narrowed(open.timeAfter(open.openBefore(time) + count));
}

Time on_calendar::before(const Instance& instance, int calendar, Time time, Time count) {
  const WorkingTime& open = *instance.calendars[calendar];
  const crewline::Time index = open.openBefore(time) - count;
  return index < 0 || time < 0 ? -1 : narrowed(open.openPeriod(index));
}

}  // namespace crewline::engine
