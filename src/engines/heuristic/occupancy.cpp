#include "engines/heuristic/occupancy.hpp"

#include <algorithm>

namespace crewline::engine::heuristic {

Occupancy::Occupancy(const Instance& instance, const std::vector<Amount>& capacities,
                     Effort& effort)
    : instance_(instance),
      capacities_(capacities),
      effort_(effort),
      profiles_(instance.resourceCount()) {}

void Occupancy::clear() {
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    profiles_[resource].reset(instance_.resources[resource], capacities_[resource]);
  }
  effort_.add(instance_.resourceCount());
}

void Occupancy::count(const Mode& mode, const Use& use) const {
  constexpr int kStepsPerWork = 64;
  const int calendarWork = mode.pausable ? 24 : mode.calendar != kNoCalendar ? 6 : 0;
  effort_.add(6 + calendarWork + profiles_[use.resource].stepCount() / kStepsPerWork);
}

void Occupancy::add(const Mode& mode, Time start, int sign) {
  for (const Use& use : mode.uses) {
    count(mode, use);
    forEachStretch(instance_, mode, use, start, [&](Time begin, Time end) {
      profiles_[use.resource].add(begin, end, sign * use.amount);
    });
  }
}

Time Occupancy::firstShortage(const Mode& mode, const Use& use, Time start) const {
  Time first = kNever;
  forEachStretch(instance_, mode, use, start, [&](Time begin, Time end) {
    if (first == kNever) first = profiles_[use.resource].firstShortage(begin, end, use.amount);
  });
  return first;
}

Time Occupancy::delayFor(const Mode& mode, const Use& use, Time start) const {
  count(mode, use);
  const Profile& profile = profiles_[use.resource];
  if (!mode.pausable) {
    const Time room = profile.nextRoom(start + use.begin, use.end - use.begin, use.amount);
    return room == kNever ? kNever : room - use.begin;
  }
  const Time shortage = firstShortage(mode, use, start);
  if (shortage == kNever) return start;
  const Time room = profile.nextRoom(shortage, 1, use.amount);
  return room == kNever ? kNever : on_calendar::before(instance_, mode.calendar, room, use.begin);
}

Time Occupancy::advanceFor(const Mode& mode, const Use& use, Time start) const {
  count(mode, use);
  const Profile& profile = profiles_[use.resource];
  if (!mode.pausable) {
    return profile.previousRoom(start + use.begin, use.end - use.begin, use.amount) - use.begin;
  }
  const Time shortage = firstShortage(mode, use, start);
  if (shortage == kNever) return start;
  const Time roomEnd = profile.previousRoom(shortage, 1, use.amount) + 1;
  return on_calendar::before(instance_, mode.calendar, roomEnd, use.end);
}

Time Occupancy::earliestFit(const Mode& mode, StartRange range) const {
  const Time last = std::min(range.last, kNever - 1 - mode.duration);
  Time start = nextStart(instance_, mode, range.first);
  const std::size_t uses = mode.uses.size();
  for (std::size_t next = 0, agreed = 0; start <= last && agreed < uses;) {
    const Time delayed = delayFor(mode, mode.uses[next], start);
    if (delayed == start) {
      ++agreed;
    } else {
      if (effort_.over()) return kNever;
      start = delayed > last ? kNever : nextStart(instance_, mode, delayed);
      agreed = start == delayed && !mode.pausable ? 1 : 0;
    }
    if (++next == uses) next = 0;
  }
  return start <= last && finishOf(instance_, mode, start) < kNever ? start : kNever;
}

Time Occupancy::latestFit(const Mode& mode, StartRange range) const {
  Time start = previousStart(instance_, mode, range.last);
  const std::size_t uses = mode.uses.size();
  for (std::size_t next = 0, agreed = 0; start >= range.first && agreed < uses;) {
    const Time advanced = advanceFor(mode, mode.uses[next], start);
    if (advanced == start) {
      ++agreed;
    } else {
      if (effort_.over()) return -1;
      start = previousStart(instance_, mode, advanced);
      agreed = start == advanced && !mode.pausable ? 1 : 0;
    }
    if (++next == uses) next = 0;
  }
  return start >= range.first ? start : -1;
}

}  // namespace crewline::engine::heuristic
