#include "solve/aims.hpp"

#include <algorithm>

#include <utility>
#include "instance/amounts.hpp"
#include "instance/clocks.hpp"
#include "instance/compile.hpp"
#include "instance/targets.hpp"
#include "model/goals.hpp"

namespace crewline::engine {
namespace {

/// One empty level if the goal asks nothing.
std::vector<std::vector<Target>> startsByPriority(const Project& project) {
  const std::vector<std::int64_t> levels = priorityLevels(project);
  std::vector<std::vector<Target>> targets(std::max<std::size_t>(1, levels.size()));
  for (int task = 0; task < std::ssize(project.tasks) && !levels.empty(); ++task) {
    if (!isRanked(project.tasks[task])) continue;
    const auto level =
        std::ranges::lower_bound(levels, project.tasks[task].priority, std::greater());
    targets[level - levels.begin()].push_back({task, End::Start, 0, 1, 0});
  }
  return targets;
}

std::vector<Target> earlierStarts(const Project& project, const std::optional<Schedule>& earlier) {
  std::vector<Target> targets;
  for (int task = 0; earlier && task < std::ssize(project.tasks); ++task) {
    const Time start = (*earlier)[task].start;
    if (start != kNever && isRanked(project.tasks[task]))
      targets.push_back({task, End::Start, start, 1, start > 0 ? 1 : 0});
  }
  return targets;
}

}  // namespace

std::vector<Aim> aimsOf(const Project& project, const std::optional<Schedule>& earlier) {
  std::vector<Aim> aims;
  for (const crewline::Goal goal : goalsOf(project)) {
    switch (goal) {
      case crewline::Goal::Makespan:
        aims.push_back({goal, {Goal::Makespan}});
        break;
      case crewline::Goal::ResourceCost:
        aims.push_back({goal, {Goal::ResourceCost}});
        break;
      case crewline::Goal::Lateness:
        aims.push_back({goal, {Goal::Deviation, dueDatesOf(project)}});
        break;
      case crewline::Goal::Priority:
        for (std::vector<Target>& level : startsByPriority(project))
          aims.push_back({goal, {Goal::Deviation, std::move(level)}});
        break;
      case crewline::Goal::Change:
        aims.push_back({goal, {Goal::Deviation, earlierStarts(project, earlier)}});
        break;
    }
  }
  // The lowest level has nothing to go before, so making it early is no reason to reorder a plan.
  const auto lowest =
      std::ranges::find(aims.rbegin(), aims.rend(), crewline::Goal::Priority, &Aim::goal);
  const auto moves = [](const Aim& aim) {
    return aim.goal == crewline::Goal::Change && !aim.asksNothing();
  };
  if (lowest != aims.rend() && std::any_of(aims.rbegin(), lowest, moves))
    lowest->measure.targets.clear();
  return aims;
}

void keepAims(Instance& instance, std::span<const Aim> aims) {
  for (const Aim& aim : aims) {
    if (aim.measure.goal == Goal::Makespan) {
      instance.horizon = static_cast<Time>(std::min<Cost>(instance.horizon, aim.measure.most));
    } else if (aim.measure.most != kNoCost && !aim.asksNothing()) {
      instance.limits.push_back(aim.measure);
    }
  }
  if (instance.limits.empty()) return;
  auto windows = timeWindows(instance, instance.horizon);
  if (!windows) return;
  for (const Limit& limit : instance.limits) {
    const Cost slack = limit.most - leastCostIn(instance, limit.targets, *windows);
    for (const Target& target : limit.targets) {
      confine(instance, target, leastCostIn(instance, target, (*windows)[target.task]) + slack);
    }
  }
  windows = timeWindows(instance, instance.horizon);
  std::erase_if(instance.limits, [&](const Limit& limit) {
    if (!windows) return true;
    Cost most = 0;
    for (const Target& target : limit.targets)
      most += mostCostIn(instance, target, (*windows)[target.task]);
    return limit.goal == Goal::Deviation && most <= limit.most;
  });
}

std::vector<Amount> paidCapacities(const Instance& instance, const Schedule& schedule) {
  std::vector<Amount> capacities = mostCapacities(instance);
  if (!instance.paysForPeaks()) return capacities;
  const std::vector<Amount> peaks = peaksOf(instance, schedule);
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    if (instance.resources[resource].cost > 0) capacities[resource] = peaks[resource];
  }
  return capacities;
}

Instance withLimitsFrozen(Instance instance, const Schedule& schedule) {
  for (const Limit& limit : instance.limits) {
    for (const Target& target : limit.targets) {
      const Time time = endOf(instance, target.task, schedule[target.task], target.end);
      confine(instance, target, costAt(instance, target, time));
    }
    if (limit.goal != Goal::ResourceCost) continue;
    const std::vector<Amount> capacities = paidCapacities(instance, schedule);
    for (int resource = 0; resource < instance.resourceCount(); ++resource) {
      std::vector<CapacityStep>& steps = instance.resources[resource].capacity;
      for (CapacityStep& step : steps) step.amount = std::min(step.amount, capacities[resource]);
      steps = onClock(nullptr, steps);
    }
  }
  instance.limits.clear();
  return instance;
}

bool followsMakespan(const Instance& instance, const Aim& aim) {
  const std::vector<Target>& targets = aim.measure.targets;
  if (targets.size() != 1 || targets[0].end != End::Finish || targets[0].earlyCost > 0)
    return false;
  std::vector<int> before{targets[0].task};
  std::vector<char> reached(instance.tasks.size());
  reached[before[0]] = 1;
  for (std::size_t next = 0; next < before.size(); ++next) {
    for (const int index : instance.tasks[before[next]].arcsIn) {
      const Arc& arc = instance.arcs[index];
      if (waitsForFinish(instance, arc) && std::exchange(reached[arc.from], 1) == 0)
        before.push_back(arc.from);
    }
  }
  return before.size() == reached.size();
}

}  // namespace crewline::engine
