#include "instance/hammocks.hpp"

#include <algorithm>
#include "instance/amounts.hpp"

namespace crewline::engine {
namespace {

int pointAt(Anchor anchor) {
  return 2 * anchor.task + static_cast<int>(anchor.end);
}

/// By end of a task, whether the arcs keep it from coming before the first of the anchors or,
/// looking backwards, after the last.
std::vector<char> endsBeyond(const Instance& instance, std::vector<Anchor> open, bool forwards) {
  std::vector<char> reached(2 * instance.tasks.size());
  while (!open.empty()) {
    const Anchor at = open.back();
    open.pop_back();
    if (std::exchange(reached[pointAt(at)], 1) != 0) continue;
    const Task& task = instance.tasks[at.task];
    if (at.end == (forwards ? End::Start : End::Finish) || task.longestDuration() == 0) {
      open.push_back({at.task, at.end == End::Start ? End::Finish : End::Start});
    }
    for (const int index : forwards ? task.arcsOut : task.arcsIn) {
      const Arc& arc = instance.arcs[index];
      const bool ordered = arc.lag > 0 || (arc.lag == 0 && arc.calendar == kNoCalendar);
      if (!ordered || (forwards ? arc.fromEnd : arc.toEnd) != at.end) continue;
      open.push_back(forwards ? Anchor{arc.to, arc.toEnd} : Anchor{arc.from, arc.fromEnd});
    }
  }
  return reached;
}

/// By resource, whether all else that uses it works only while the hammock does.
std::vector<char> spannedResources(const Instance& instance, const Hammock& hammock) {
  const std::vector<char> after = endsBeyond(instance, hammock.from, true);
  const std::vector<char> before = endsBeyond(instance, hammock.to, false);
  const auto isAfter = [&](Anchor at) { return hammock.from.empty() || after[pointAt(at)] != 0; };
  const auto isBefore = [&](Anchor at) { return before[pointAt(at)] != 0; };
  std::vector<char> spanned(instance.resources.size(), 1);
  const auto meet = [&](const std::vector<Use>& uses, int calendar, bool within) {
    if (within && (hammock.calendar == kNoCalendar || hammock.calendar == calendar)) return;
    for (const Use& use : uses) spanned[use.resource] = 0;
  };
  for (int task = 0; task < instance.taskCount(); ++task) {
    for (const Mode& mode : instance.tasks[task].modes) {
      meet(mode.uses, mode.calendar, isAfter({task, End::Start}) && isBefore({task, End::Finish}));
    }
  }
  for (const Hammock& other : instance.hammocks) {
    meet(other.uses, other.calendar,
         (hammock.from.empty() || !other.from.empty()) &&
             std::ranges::all_of(other.from, isAfter) && std::ranges::all_of(other.to, isBefore));
  }
  return spanned;
}

Amount leastCapacity(const Resource& resource) {
  return std::ranges::min(resource.capacity, {}, &CapacityStep::amount).amount;
}

}  // namespace

Interval readingsIn(const Instance& instance, const Hammock& hammock, const Schedule& schedule) {
  return readingsOf(instance, hammock, [&](Anchor anchor) {
    return endOf(instance, anchor.task, schedule[anchor.task], anchor.end);
  });
}

Mode modeOver(const Hammock& hammock, Time length) {
  Mode mode{.duration = length, .calendar = hammock.calendar};
  if (length > 0) mode.uses = hammock.uses;
  for (Use& use : mode.uses) use.end = length;
  return mode;
}

void absorbHammocks(Instance& instance) {
  if (instance.hammocks.empty()) return;
  const std::vector<Cost> together = demandsTogether(instance);
  for (Hammock& hammock : instance.hammocks) {
    std::erase_if(hammock.uses, [&](const Use& use) {
      return together[use.resource] <= leastCapacity(instance.resources[use.resource]);
    });
  }
  Cost stepsLeft = 30'000'000;
  for (bool absorbed = true; std::exchange(absorbed, false);) {
    for (Hammock& hammock : instance.hammocks) {
      if (hammock.uses.empty() || stepsLeft < 0) continue;
      stepsLeft -=
          std::ssize(instance.arcs) + std::ssize(instance.tasks) + std::ssize(instance.hammocks);
      const std::vector<char> spanned = spannedResources(instance, hammock);
      std::erase_if(hammock.uses, [&](const Use& use) {
        Resource& resource = instance.resources[use.resource];
        if (spanned[use.resource] == 0 || use.amount > leastCapacity(resource)) return false;
        for (CapacityStep& step : resource.capacity) step.amount -= use.amount;
        return absorbed = true;
      });
    }
  }
  std::erase_if(instance.hammocks, [](const Hammock& hammock) { return hammock.uses.empty(); });
}

}  // namespace crewline::engine
