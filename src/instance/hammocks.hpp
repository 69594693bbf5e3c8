#pragma once

#include "instance/clocks.hpp"
#include "instance/schedule.hpp"
#include "instance/timing.hpp"

namespace crewline::engine {

/// By the readings of its calendar, where a hammock lies if each anchor is at timeOf(anchor).
template <typename TimeOf>
Interval readingsOf(const Instance& instance, const Hammock& hammock, TimeOf timeOf) {
  Interval times{hammock.from.empty() ? 0 : kNever, 0};
  for (const Anchor anchor : hammock.from) times.begin = std::min(times.begin, timeOf(anchor));
  for (const Anchor anchor : hammock.to) times.end = std::max(times.end, timeOf(anchor));
  const WorkingTime* open = workingTimeOf(instance, hammock.calendar);
  return {readingAt(open, times.begin), readingAt(open, std::max(times.begin, times.end))};
}
Interval readingsIn(const Instance& instance, const Hammock& hammock, const Schedule& schedule);

/// The hammock as the mode of a task with that many working periods.
Mode modeOver(const Hammock& hammock, Time length);

/// Drops each use that no limit needs, and takes one that spans all else on its resource off the
/// capacity. Most hammocks go this way, and leave the fast paths open. Peaks must not be paid for.
void absorbHammocks(Instance& instance);

}  // namespace crewline::engine
