#include "instance/targets.hpp"

#include <algorithm>

#include "instance/clocks.hpp"
#include "instance/timing.hpp"

namespace crewline::engine {

Time projectTimeOf(const Instance& instance, End end, Time time) {
  const auto reading = static_cast<Time>(std::min<Cost>(kNever, Cost{time} * instance.timeUnit));
  return (end == End::Start ? startAt : finishAt)(instance.clock.get(), reading);
}

Time lastTimeBy(const Instance& instance, End end, Cost period) {
  if (period < 0) return -1;
  if (period >= kNever - 1) return kNever - 1;
  const Time reading = lastReadingBy(instance.clock.get(), end, static_cast<Time>(period));
  return reading < 0 ? -1 : reading / instance.timeUnit;
}

Cost leastCostIn(const Instance& instance, const Target& target, const Window& window) {
  const Time wanted = target.earlyCost > 0 ? std::min(target.time, window.latest(target.end)) : 0;
  return costAt(instance, target, std::max(wanted, window.earliest(target.end)));
}

Cost leastCostIn(const Instance& instance, std::span<const Target> targets,
                 const std::vector<Window>& windows) {
  Cost cost = 0;
  for (const Target& target : targets) cost += leastCostIn(instance, target, windows[target.task]);
  return cost;
}

Cost mostCostIn(const Instance& instance, const Target& target, const Window& window) {
  return std::max(costAt(instance, target, window.earliest(target.end)),
                  costAt(instance, target, window.latest(target.end)));
}

bool isRegular(const Instance& instance) {
  bool regular = true;
  forEachTarget(instance, [&](const Target& target) { regular &= target.earlyCost == 0; });
  return regular;
}

void holdFrom(Instance& instance, int task, End end, Time time) {
  Task& held = instance.tasks[task];
  if (time <= 0) return;
  if (end == End::Start) {
    held.release = std::max(held.release, time);
  } else if (held.modes.size() == 1) {
    held.release = std::max(held.release, firstStartFinishingFrom(instance, held.modes[0], time));
  } else {
    for (Mode& mode : held.modes) mode.firstStart = firstStartFinishingFrom(instance, mode, time);
  }
}

void holdUpTo(Instance& instance, int task, End end, Time time) {
  Task& held = instance.tasks[task];
  if (time >= instance.horizon) return;
  if (end == End::Finish) {
    held.deadline = std::min(held.deadline, std::max(time, -1));
  } else if (held.modes.size() == 1) {
    const Time start = previousStart(instance, held.modes[0], time);
    held.deadline =
        std::min(held.deadline, start < 0 ? -1 : finishOf(instance, held.modes[0], start));
  } else {
    for (Mode& mode : held.modes) mode.lastStart = std::min(mode.lastStart, std::max(time, -1));
  }
}

void confine(Instance& instance, const Target& target, Cost most) {
  if (target.lateCost > 0) {
    holdUpTo(instance, target.task, target.end,
             lastTimeBy(instance, target.end, target.time + most / target.lateCost));
  }
  if (target.earlyCost > 0) {
    holdFrom(instance, target.task, target.end,
             static_cast<Time>(std::max<Cost>(0, target.time - most / target.earlyCost)));
  }
}

Wishes::Wishes(const Instance& instance, std::span<const Target> targets)
    : windows_(instance.tasks.size(), {0, 0, kNever - 1, kNever - 1}) {
  for (const Target& target : targets) {
    Window& wish = windows_[target.task];
    const bool atStart = target.end == End::Start;
    Time& earliest = atStart ? wish.earliestStart : wish.earliestFinish;
    Time& latest = atStart ? wish.latestStart : wish.latestFinish;
    if (target.earlyCost > 0) earliest = std::max(earliest, target.time);
    if (target.lateCost > 0)
      latest = std::min(latest, lastTimeBy(instance, target.end, target.time));
  }
}

}  // namespace crewline::engine
