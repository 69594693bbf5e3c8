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
    for (const int index : whole.tasks[tasks[task]].arcsIn) {
      const Arc& arc = whole.arcs[index];
      if (plan.settled[arc.from] != 0) excerpt_.tieHead(whole, arc, plan.early[arc.from]);
    }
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
  excerpt_.beginAt(first);
  // The last task may lie past the whole's horizon, and no other.
  for (int task = 0; task + 1 < instance.taskCount(); ++task) {
    instance.tasks[task].deadline =
        std::min(instance.tasks[task].deadline, whole.horizon - excerpt_.origin);
  }
  instance.horizon = sufficientHorizon(instance);
}

void Stretch::tieToFollowers(const Instance& whole, const Rebuilding& plan, Time cut) {
  Instance& instance = excerpt_.instance;
  const int last = instance.taskCount();
  Time end = cut;
  for (const int task : excerpt_.tasks) end = std::max(end, finishOf(whole, task, plan.late[task]));
  std::vector<std::array<Time, 2>> wanted(last, {kNever, kNever});
  for (const Target& target : whole.targets) {
    const auto own = excerpt_.numbers.find(target.task);
    if (own == excerpt_.numbers.end()) continue;
    wanted[own->second][static_cast<int>(target.end)] =
        endOf(whole, target.task, plan.late[target.task], target.end);
  }
  for (int own = 0; own < last; ++own) {
    const int task = excerpt_.tasks[own];
    const Mode& mode = whole.tasks[task].modes[plan.late[task].mode];
    // The lag counts its working time, so that a weekend is no gain.
    const auto tie = [&](End from, Time due) {
      const Time lag = openPeriods(whole, mode.calendar, due, end);
      instance.arcs.push_back(
          {own, last, from, End::Start, lag, lag == 0 ? kNoCalendar : mode.calendar});
    };
    std::array<Time, 2>& due = wanted[own];
    due[1] = std::min(
        due[1], mode.uses.empty() ? end : std::max(cut, finishOf(whole, task, plan.late[task])));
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

}  // namespace crewline::engine::heuristic
