#include "engines/heuristic/occupancy.hpp"

#include <algorithm>

#include "instance/timing.hpp"

namespace crewline::engine::heuristic {
namespace {

/// The steps of a profile that a hasty search reads on each side of its skip.
constexpr int kHastySteps = 200;

}  // namespace

Occupancy::Occupancy(const Instance& instance, const std::vector<Amount>& capacities,
                     Effort& effort)
    : instance_(instance),
      capacities_(capacities),
      effort_(effort),
      profiles_(instance.resourceCount()) {
  steps_.reserve(instance.resources.size());
  for (const Resource& resource : instance.resources) {
    steps_.push_back(onClock(clockOf(resource), resource.capacity));
  }
}

void Occupancy::clear() {
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    profiles_[resource].reset(steps_[resource], capacities_[resource]);
  }
  effort_.add(instance_.resourceCount());
}

inline void Occupancy::count(const Use& use, const WorkingTime* pauses) const {
  constexpr int kVisitsPerWork = 5;
  effort_.add((pauses == nullptr ? 4 : 7) + profiles_[use.resource].takeVisits() / kVisitsPerWork);
}

void Occupancy::add(const Mode& mode, Time reading, int sign) {
  for (const Use& use : mode.uses) {
    Profile& profile = profiles_[use.resource];
    const WorkingTime* pauses = pausesOf(instance_, mode, use);
    forEachHold(pauses, use, reading, [&](Time begin, Time end) {
      profile.add(begin, end, sign * use.amount);
      count(use, pauses);
    });
  }
}

inline Time Occupancy::delayFor(const Mode& mode, const Use& use, Time reading, Time limit) const {
  const Profile& profile = profiles_[use.resource];
  const WorkingTime* pauses = pausesOf(instance_, mode, use);
  count(use, pauses);
  if (pauses == nullptr) {
    const Time room =
        profile.nextRoom(reading + use.begin, use.end - use.begin, use.amount, limit + use.begin);
    return room == kNever ? kNever : room - use.begin;
  }
  const Time begin = startAt(pauses, reading + use.begin);
  for (Time end = finishAt(pauses, reading + use.end); end > begin && end < kNever;) {
    const Time shortage = profile.lastShortage(begin, end, use.amount);
    if (shortage < 0) return reading;
    end = finishAt(pauses, readingAt(pauses, shortage + 1));
    if (end <= shortage) continue;
    const Time room = profile.nextRoom(shortage, 1, use.amount);
    return room == kNever ? kNever : readingAt(pauses, room) - use.begin;
  }
  return kNever;
}

inline Time Occupancy::advanceFor(const Mode& mode, const Use& use, Time reading,
                                  Time limit) const {
  const Profile& profile = profiles_[use.resource];
  const WorkingTime* pauses = pausesOf(instance_, mode, use);
  count(use, pauses);
  if (pauses == nullptr) {
    const Time length = use.end - use.begin;
    return profile.previousRoom(reading + use.begin, length, use.amount, limit + use.begin) -
           use.begin;
  }
  const Time end = finishAt(pauses, reading + use.end);
  for (Time begin = startAt(pauses, reading + use.begin); begin < end;) {
    const Time shortage = profile.firstShortage(begin, end, use.amount);
    if (shortage == kNever) return reading;
    begin = startAt(pauses, readingAt(pauses, shortage));
    if (begin > shortage) continue;
    return readingAt(pauses, profile.previousRoom(shortage, 1, use.amount) + 1) - use.end;
  }
  return -1;
}

Time Occupancy::scanOn(const Mode& mode, Time first, Time last) const {
  const std::size_t uses = mode.uses.size();
  for (std::size_t next = 0, agreed = 0; first <= last && agreed < uses;) {
    const Use& use = mode.uses[next];
    const Time delayed = delayFor(mode, use, first, last);
    if (delayed != first && effort_.over()) return kNever;
    agreed = delayed == first ? agreed + 1 : pausesOf(instance_, mode, use) == nullptr ? 1 : 0;
    first = delayed;
    if (++next == uses) next = 0;
  }
  return first <= last ? first : kNever;
}

Time Occupancy::scanBack(const Mode& mode, Time first, Time last) const {
  const std::size_t uses = mode.uses.size();
  for (std::size_t next = 0, agreed = 0; first <= last && agreed < uses;) {
    const Use& use = mode.uses[next];
    const Time advanced = advanceFor(mode, use, last, first);
    if (advanced != last && effort_.over()) return -1;
    agreed = advanced == last ? agreed + 1 : pausesOf(instance_, mode, use) == nullptr ? 1 : 0;
    last = advanced;
    if (++next == uses) next = 0;
  }
  return first <= last ? last : -1;
}

Time Occupancy::firstRoom(const Mode& mode, Time first, Time last) const {
  last = std::min(last, kNever - 1 - mode.duration);
  Interval skipped{first, first};
  for (const Use& use : mode.uses) {
    const Profile& profile = profiles_[use.resource];
    if (haste == Haste::Thorough || profile.lastChanged() < 2 * kHastySteps || first > last)
      continue;
    const WorkingTime* pauses = pausesOf(instance_, mode, use);
    const auto readingOfStep = [&](int step) {
      return readingAt(pauses, profile.beginOf(step)) - use.begin;
    };
    const Time end = readingOfStep(profile.lastChanged() - kHastySteps);
    if (end <= skipped.end) continue;
    skipped = {readingOfStep(profile.stepAt(startAt(pauses, first + use.begin)) + kHastySteps),
               end};
  }
  if (skipped.begin >= skipped.end || skipped.end > last) return scanOn(mode, first, last);
  const Time near = scanOn(mode, first, skipped.begin);
  return near < kNever ? near : scanOn(mode, skipped.end, last);
}

Time Occupancy::lastRoom(const Mode& mode, Time first, Time last) const {
  Interval skipped{last, last};
  for (const Use& use : mode.uses) {
    const Profile& profile = profiles_[use.resource];
    const int behind = profile.stepCount() - profile.lastChanged();
    if (haste == Haste::Thorough || behind < 2 * kHastySteps || first > last) continue;
    const WorkingTime* pauses = pausesOf(instance_, mode, use);
    const auto readingOfStep = [&](int step) {
      return readingAt(pauses, profile.beginOf(step)) - use.begin;
    };
    const Time begin = readingOfStep(profile.lastChanged() + kHastySteps);
    if (begin >= skipped.begin) continue;
    skipped = {begin,
               readingOfStep(profile.stepAt(startAt(pauses, last + use.begin)) - kHastySteps)};
  }
  if (skipped.begin >= skipped.end || skipped.begin < first) return scanBack(mode, first, last);
  const Time near = scanBack(mode, skipped.end, last);
  return near >= 0 ? near : scanBack(mode, first, skipped.begin);
}

std::vector<CapacityStep> Occupancy::freeFrom(int resource, Time from, Time until) const {
  const WorkingTime* clock = clockOf(instance_.resources[resource]);
  const Profile& profile = profiles_[resource];
  std::vector<CapacityStep> steps{{0, 0}};
  for (int step = profile.stepAt(readingAt(clock, from)); step < profile.stepCount(); ++step) {
    const Time begin = std::max(from, startAt(clock, profile.beginOf(step)));
    if (begin >= until) break;
    steps.push_back({begin, profile.freeIn(step)});
  }
  return onClock(nullptr, steps);
}

Time Occupancy::earliestFit(const Mode& mode, StartRange range) const {
  const WorkingTime* open = workingTimeOf(instance_, mode.calendar);
  const Time last = readingAt(open, std::min(range.last, kNever - 1));
  for (Time start = nextStart(instance_, mode, range.first);
       start <= range.last && start < kNever;) {
    const Time reading = firstRoom(mode, readingAt(open, start), last);
    if (reading == kNever || finishAt(open, reading + mode.duration) == kNever) break;
    const Time room = startAt(open, reading);
    start = room == start ? start : nextStart(instance_, mode, room);
    if (start == room) return start <= range.last ? start : kNever;
  }
  return kNever;
}

Time Occupancy::latestFit(const Mode& mode, StartRange range) const {
  const WorkingTime* open = workingTimeOf(instance_, mode.calendar);
  const Time first = readingAt(open, std::max(range.first, 0));
  for (Time start = previousStart(instance_, mode, range.last);
       start >= std::max(range.first, 0);) {
    const Time reading = lastRoom(mode, first, readingAt(open, start));
    if (reading < 0) break;
    const Time room = startAt(open, reading);
    start = room == start ? start : previousStart(instance_, mode, room);
    if (start == room) return start;
  }
  return -1;
}

}  // namespace crewline::engine::heuristic
