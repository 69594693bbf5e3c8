#include "engines/heuristic/stretches/stretch.hpp"

#include <algorithm>
#include <array>

#include "instance/time_scale.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::heuristic {

Stretch::Stretch(const Instance& whole, const Rebuilding& plan, const std::vector<int>& tasks,
                 Time from, Time cut)
    : excerpt_(whole, tasks) {
  Instance& instance = excerpt_.instance;
  std::ranges::fill(instance.budgets, 0);
  Time first = kNever;
  for (int task = 0; task < instance.taskCount(); ++task) {
    tieToSettled(whole, plan, task);
    Task& own = instance.tasks[task];
    own.release = std::max(own.release, from);
    first = std::min(first, own.release);
    const Mode& mode = own.modes[plan.late[tasks[task]].mode];
    std::ranges::transform(instance.budgets, mode.spending, instance.budgets.begin(), std::plus());
  }
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    instance.resources[resource].capacity =
        plan.occupancy.freeFrom(excerpt_.resources[resource], first);
  }
  tieToFollowers(whole, plan, cut);
  instance.indexArcs();
  if (instance.calendars.empty()) beginAt(first);
  // The last task may lie past the whole's horizon, and no other.
  for (int task = 0; task + 1 < instance.taskCount(); ++task) {
    instance.tasks[task].deadline =
        std::min(instance.tasks[task].deadline, whole.horizon - origin_);
  }
  instance.horizon = sufficientHorizon(instance);
}

void Stretch::tieToSettled(const Instance& whole, const Rebuilding& plan, int task) {
  Task& own = excerpt_.instance.tasks[task];
  for (const int index : whole.tasks[excerpt_.tasks[task]].arcsIn) {
    const Arc& arc = whole.arcs[index];
    if (plan.settled[arc.from] == 0) continue;
    const Time head =
        earliestHead(whole, arc, endOf(whole, arc.from, plan.early[arc.from], arc.fromEnd));
    if (arc.toEnd == End::Start) {
      own.release = std::max(own.release, head);
    } else if (own.modes.size() == 1) {
      own.release = std::max(own.release, firstStartFinishingFrom(whole, own.modes[0], head));
    } else {
      for (Mode& mode : own.modes) mode.firstStart = firstStartFinishingFrom(whole, mode, head);
    }
  }
}

void Stretch::tieToFollowers(const Instance& whole, const Rebuilding& plan, Time cut) {
  Instance& instance = excerpt_.instance;
  const int last = instance.taskCount();
  Time end = cut;
  for (const int task : excerpt_.tasks) end = std::max(end, finishOf(whole, task, plan.late[task]));
  for (int own = 0; own < last; ++own) {
    const int task = excerpt_.tasks[own];
    const Mode& mode = whole.tasks[task].modes[plan.late[task].mode];
    // The lag counts its working time, so that a weekend is no gain.
    const auto tie = [&](End from, Time due) {
      const Time lag = openPeriods(whole, mode.calendar, due, end);
      instance.arcs.push_back(
          {own, last, from, End::Start, lag, lag == 0 ? kNoCalendar : mode.calendar});
    };
    std::array due{kNever,
                   mode.uses.empty() ? end : std::max(cut, finishOf(whole, task, plan.late[task]))};
    for (const int index : whole.tasks[task].arcsOut) {
      const Arc& arc = whole.arcs[index];
      if (excerpt_.numbers.contains(arc.to)) continue;
      Time& latest = due[static_cast<int>(arc.fromEnd)];
      latest = std::clamp(
          latestTail(whole, arc, endOf(whole, arc.to, plan.late[arc.to], arc.toEnd)), 0, latest);
    }
    if (due[0] < due[1]) tie(End::Start, due[0]);
    tie(End::Finish, due[1]);
  }
  instance.tasks.push_back({{Mode{.spending = std::vector<Amount>(instance.budgets.size())}}});
}

/// The vector decoder needs a short horizon.
void Stretch::beginAt(Time origin) {
  origin_ = origin;
  const auto move = [origin](Time& time, Time least) {
    if (time < kNever) time = std::max(least, time - origin);
  };
  for (Task& task : excerpt_.instance.tasks) {
    move(task.release, 0);
    move(task.deadline, -1);
    for (Mode& mode : task.modes) {
      move(mode.firstStart, 0);
      move(mode.lastStart, -1);
    }
  }
  for (Resource& resource : excerpt_.instance.resources) {
    for (CapacityStep& step : resource.capacity) move(step.from, 0);
    resource.capacity = onClock(nullptr, resource.capacity);
  }
}

}  // namespace crewline::engine::heuristic
