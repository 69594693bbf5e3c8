#include "instance/time_scale.hpp"

#include <algorithm>
#include <numeric>

#include "instance/targets.hpp"
#include "model/working_time.hpp"

namespace crewline::engine {
namespace {

/// The most time that `work` open periods can take once the calendar repeats.
Cost longestSpan(const Instance& instance, int calendar, Time work) {
  if (calendar == kNoCalendar) return work;
  const WorkingTime& open = *instance.calendars[calendar];
  const Cost perPeriod = open.openIn(open.repeatsFrom(), open.repeatsFrom() + open.period());
  if (perPeriod == 0) return 0;
  return std::min<Cost>(kNever, (work + perPeriod - 1) / perPeriod * open.period());
}

/// Calls visit(time) on every time that must be a multiple of the unit.
template <typename Visit>
void forEachExactTime(Instance& instance, Visit visit) {
  for (Task& task : instance.tasks) {
    visit(task.release);
    for (Mode& mode : task.modes) {
      visit(mode.duration);
      visit(mode.firstStart);
      if (mode.lastStart != kNever) {
        visit(++mode.lastStart);
        --mode.lastStart;
      }
      for (Use& use : mode.uses) {
        visit(use.begin);
        visit(use.end);
      }
    }
  }
  for (Arc& arc : instance.arcs) visit(arc.lag);
  for (Resource& resource : instance.resources) {
    for (CapacityStep& step : resource.capacity) visit(step.from);
  }
}

/// Rounding a paused task's start down can pull its finish back across a whole pause.
bool holdsBackPausedFinish(const Instance& instance, const Arc& arc) {
  const std::vector<Mode>& modes = instance.tasks[arc.to].modes;
  return arc.toEnd == End::Finish &&
         std::any_of(modes.begin(), modes.end(), [](const Mode& mode) { return mode.pausable; });
}

}  // namespace

// After the last change in the rules, they repeat with the calendars' common period. Any whole
// period there that no task or lag covers can be cut out of a schedule, so each task adds at most
// its own reach and less than one period of waiting.
Time sufficientHorizon(const Instance& instance) {
  Cost lastChange = 0;
  Cost period = 1;
  for (const auto& open : instance.calendars) {
    lastChange = std::max(lastChange, open->repeatsFrom());
    period = std::min<Cost>(kNever, std::lcm(period, open->period()));
  }
  for (const Resource& resource : instance.resources) {
    lastChange = std::max<Cost>(lastChange, resource.capacity.back().from);
  }
  forEachTarget(instance, [&](const Target& target) {
    if (target.earlyCost > 0) lastChange = std::max<Cost>(lastChange, target.time);
  });
  Cost total = 0;
  for (const Task& task : instance.tasks) {
    Cost span = 0;
    lastChange = std::max<Cost>(lastChange, task.release);
    for (const Mode& mode : task.modes) {
      lastChange = std::max<Cost>(lastChange, mode.firstStart);
      span = std::max(
          span, longestSpan(instance, mode.pausable ? mode.calendar : kNoCalendar, mode.duration));
    }
    Cost reach = span;
    for (const int index : task.arcsOut) {
      const Arc& arc = instance.arcs[index];
      const Cost lag = longestSpan(instance, arc.calendar, std::max(0, arc.lag));
      reach = std::max(reach, (arc.fromEnd == End::Finish ? span : 0) + lag);
    }
    total += reach + period - 1;
  }
  return static_cast<Time>(std::min<Cost>(kNever - 1, lastChange + total));
}

void coarsenTime(Instance& instance) {
  if (!isRegular(instance)) return;
  // A hammock may start at a finish, which has the same trouble.
  if (!instance.hammocks.empty() && !instance.calendars.empty()) return;
  for (const Arc& arc : instance.arcs) {
    if (holdsBackPausedFinish(instance, arc)) return;
  }
  Cost common = 0;
  forEachExactTime(instance, [&](Time time) { common = std::gcd<Cost, Cost>(common, time); });
  for (const auto& open : instance.calendars) common = std::gcd(common, open->granularity());
  if (common <= 1 || common >= kNever) return;

  const auto unit = static_cast<Time>(common);
  forEachExactTime(instance, [unit](Time& time) { time /= unit; });
  for (auto& open : instance.calendars) {
    open = std::make_shared<const WorkingTime>(open->coarsened(unit));
  }
  for (Task& task : instance.tasks) {
    if (task.deadline != kNever && task.deadline > 0) task.deadline /= unit;
    for (Mode& mode : task.modes) mode.pausable = mode.pausable && mode.duration > 1;
  }
  instance.horizon /= unit;
  instance.timeUnit *= unit;
}

}  // namespace crewline::engine
