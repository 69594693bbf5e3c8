#include "instance/schedule.hpp"

#include <algorithm>

#include "instance/clocks.hpp"
#include "instance/hammocks.hpp"
#include "instance/targets.hpp"
#include "instance/timing.hpp"

namespace crewline::engine {
namespace {

bool staysWithin(const std::vector<CapacityStep>& load, const Resource& resource) {
  const std::vector<CapacityStep> capacity = onClock(clockOf(resource), resource.capacity);
  auto limit = capacity.begin();
  for (std::size_t step = 0; step + 1 < load.size(); ++step) {
    for (; limit + 1 != capacity.end() && limit[1].from <= load[step].from;) ++limit;
    for (auto met = limit; met != capacity.end() && met->from < load[step + 1].from; ++met) {
      if (load[step].amount > met->amount) return false;
    }
  }
  return true;
}

/// By resource, its load as steps on its clock; the last is 0.
std::vector<std::vector<CapacityStep>> loadsOf(const Instance& instance, const Schedule& schedule) {
  std::vector<std::vector<CapacityStep>> loads(instance.resourceCount(), {CapacityStep{}});
  const auto add = [&](const Mode& mode, Time reading) {
    for (const Use& use : mode.uses) {
      forEachHold(pausesOf(instance, mode, use), use, reading, [&](Time begin, Time end) {
        loads[use.resource].push_back({begin, use.amount});
        loads[use.resource].push_back({end, -use.amount});
      });
    }
  };
  for (int task = 0; task < instance.taskCount(); ++task) {
    const Mode& mode = instance.tasks[task].modes[schedule[task].mode];
    if (!mode.uses.empty())
      add(mode, readingAt(workingTimeOf(instance, mode.calendar), schedule[task].start));
  }
  for (const Hammock& hammock : instance.hammocks) {
    const Interval readings = readingsIn(instance, hammock, schedule);
    add(modeOver(hammock, readings.end - readings.begin), readings.begin);
  }
  for (std::vector<CapacityStep>& steps : loads) {
    std::sort(steps.begin(), steps.end(),
              [](CapacityStep a, CapacityStep b) { return a.from < b.from; });
    std::size_t last = 0;
    Cost load = steps[0].amount;
    for (std::size_t change = 1; change < steps.size(); ++change) {
      load += steps[change].amount;
      if (steps[change].from != steps[last].from) ++last;
      steps[last] = {steps[change].from, static_cast<Amount>(load)};
    }
    steps.resize(last + 1);
  }
  return loads;
}

}  // namespace

Time finishOf(const Instance& instance, int task, Placement placement) {
  return finishOf(instance, instance.tasks[task].modes[placement.mode], placement.start);
}

Time endOf(const Instance& instance, int task, Placement placement, End end) {
  return end == End::Start ? placement.start : finishOf(instance, task, placement);
}

Time makespanOf(const Instance& instance, const Schedule& schedule) {
  Time makespan = 0;
  for (int task = 0; task < instance.taskCount(); ++task) {
    makespan = std::max(makespan, finishOf(instance, task, schedule[task]));
  }
  return makespan;
}

std::vector<Amount> peaksOf(const Instance& instance, const Schedule& schedule) {
  std::vector<Amount> peaks;
  for (const std::vector<CapacityStep>& load : loadsOf(instance, schedule)) {
    Amount peak = 0;
    for (const CapacityStep step : load) peak = std::max(peak, step.amount);
    peaks.push_back(peak);
  }
  return peaks;
}

Cost valueOf(const Instance& instance, Goal goal, const std::vector<Target>& targets,
             const Schedule& schedule) {
  if (goal == Goal::Makespan) return makespanOf(instance, schedule);
  Cost cost = 0;
  for (const Target& target : targets) {
    cost +=
        costAt(instance, target, endOf(instance, target.task, schedule[target.task], target.end));
  }
  if (goal == Goal::Deviation) return cost;
  const std::vector<Amount> peaks = peaksOf(instance, schedule);
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    cost += instance.resources[resource].cost * peaks[resource];
  }
  return cost;
}

Cost objectiveOf(const Instance& instance, const Schedule& schedule) {
  return valueOf(instance, instance.goal, instance.targets, schedule);
}

bool keepsLimits(const Instance& instance, const Schedule& schedule) {
  return std::ranges::all_of(instance.limits, [&](const Limit& limit) {
    return valueOf(instance, limit.goal, limit.targets, schedule) <= limit.most;
  });
}

bool keepsCapacities(const Instance& instance, const Schedule& schedule) {
  const auto loads = loadsOf(instance, schedule);
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    if (!staysWithin(loads[resource], instance.resources[resource])) return false;
  }
  return true;
}

bool isFeasible(const Instance& instance, const Schedule& schedule) {
  std::vector<Cost> spent(instance.budgetCount());
  for (int index = 0; index < instance.taskCount(); ++index) {
    const Task& task = instance.tasks[index];
    const Mode& mode = task.modes[schedule[index].mode];
    const Time start = schedule[index].start;
    if (start < task.release || start > instance.horizon) return false;
    if (nextStart(instance, mode, start) != start) return false;
    if (finishOf(instance, mode, start) > std::min(task.deadline, instance.horizon)) return false;
    for (int budget = 0; budget < instance.budgetCount(); ++budget) {
      spent[budget] += mode.spending[budget];
      if (spent[budget] > instance.budgets[budget]) return false;
    }
  }
  for (const Arc& arc : instance.arcs) {
    const Time tail = endOf(instance, arc.from, schedule[arc.from], arc.fromEnd);
    const Time head = endOf(instance, arc.to, schedule[arc.to], arc.toEnd);
    if (head < earliestHead(instance, arc, tail)) return false;
  }
  return keepsCapacities(instance, schedule) && keepsLimits(instance, schedule);
}

}  // namespace crewline::engine
