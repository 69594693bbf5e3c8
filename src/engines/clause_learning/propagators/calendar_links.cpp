#include "engines/clause_learning/propagators/calendar_links.hpp"

#include "instance/clocks.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::clause_learning {
namespace {

/// The greatest reading whose time is not after `time`.
Time readingUpTo(Dial dial, Time time) {
  if (dial.clock == nullptr && dial.unit == 1) return time;
  const Time reading = time < 0 ? -kNever : lastReadingBy(dial.clock, dial.end, time);
  return dial.unit == 1 || reading < 0 ? reading : reading / dial.unit;
}

/// The least reading whose time is not before `time`.
Time readingFrom(Dial dial, Time time) {
  if (dial.clock == nullptr && dial.unit == 1) return time;
  return time <= 0 ? 0 : readingUpTo(dial, time - 1) + 1;
}

}  // namespace

Time timeOn(Dial dial, Time steps) {
  if (steps < 0) return steps;
  const auto reading = static_cast<Time>(std::min<Cost>(kNever, Cost{steps} * dial.unit));
  return dial.end == End::Start ? startAt(dial.clock, reading) : finishAt(dial.clock, reading);
}

Time CalendarLinks::earliestTo(const CalendarLink& link, Time from) const {
  if (!link.workingLag) return from <= 0 ? 0 : shiftFrom(instance_, link.calendar, from - 1).begin;
  const Arc arc{.lag = *link.workingLag, .calendar = link.calendar};
  return readingFrom(link.toDial, earliestHead(instance_, arc, timeOn(link.fromDial, from)));
}

Time CalendarLinks::latestFrom(const CalendarLink& link, Time to) const {
  if (!link.workingLag) return shiftUpTo(instance_, link.calendar, to).end;
  const Arc arc{.lag = *link.workingLag, .calendar = link.calendar};
  const Time latest = latestTail(instance_, arc, timeOn(link.toDial, to));
  // A negative time has as few open periods before it as time 0, so it fails whenever that does.
  return latest < 0 && link.calendar != kNoCalendar ? -kNever : readingUpTo(link.fromDial, latest);
}

// Even items go forwards along a link, odd ones backwards.
std::vector<Propagator::Trigger> CalendarLinks::triggers() const {
  std::vector<Trigger> triggers;
  for (int index = 0; index < std::ssize(links_); ++index) {
    const CalendarLink& link = links_[index];
    triggers.insert(triggers.end(), {{link.from.var, 2 * index},
                                     {link.condition.var, 2 * index},
                                     {(-link.to).var, 2 * index + 1},
                                     {link.condition.var, 2 * index + 1}});
  }
  return triggers;
}

bool CalendarLinks::propagate(Trail& trail, std::span<const int> woken) {
  for (const int item : woken) {
    const int index = item / 2;
    const CalendarLink& link = links_[index];
    if (trail.isFalse(link.condition)) continue;
    trail.work += 5;
    bool consistent = true;
    if (!trail.isTrue(link.condition)) {
      const Time latest = trail.upper(link.to);
      if (latestFrom(link, latest) < trail.lower(link.from)) {
        consistent = trail.set(~link.condition, reason(3 * index + kDeny, latest));
      }
    } else if (item % 2 == 0) {
      consistent = trail.set(link.to >= earliestTo(link, trail.lower(link.from)),
                             reason(3 * index + kPushTo));
    } else {
      const Time latest = latestFrom(link, trail.upper(link.to));
      consistent = trail.set(link.from <= std::max(latest, trail.lower(link.from) - 1),
                             reason(3 * index + kPullFrom));
    }
    if (!consistent) return false;
  }
  return true;
}

void CalendarLinks::explain(const Trail& trail, Lit lit, Reason reason, int /*before*/,
                            std::vector<Lit>& because) {
  const CalendarLink& link = links_[reason.subject / 3];
  trail.work += 5;
  if (reason.subject % 3 == kDeny) {
    because.push_back(link.from >= latestFrom(link, reason.detail) + 1);
    because.push_back(link.to <= reason.detail);
    return;
  }
  because.push_back(link.condition);
  if (reason.subject % 3 == kPushTo) {
    because.push_back(link.from >= latestFrom(link, lit.bound + link.to.offset - 1) + 1);
  } else {
    because.push_back(link.to <= earliestTo(link, link.from.offset - lit.bound + 1) - 1);
  }
}

}  // namespace crewline::engine::clause_learning
