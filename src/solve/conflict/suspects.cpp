#include "solve/conflict/suspects.hpp"

#include <algorithm>

#include "instance/compile.hpp"
#include "instance/timing.hpp"
#include "instance/windows.hpp"

namespace crewline::engine::conflict {
namespace {

/// A task none of whose modes fits its own dates and the capacities.
std::vector<int> misfit(const Instance& instance) {
  std::vector<Amount> most;
  most.reserve(instance.resources.size());
  for (const Resource& resource : instance.resources) most.push_back(resource.mostCapacity());
  for (int index = 0; index < instance.taskCount(); ++index) {
    const Task& task = instance.tasks[index];
    const Time last = std::min(task.deadline, instance.horizon);
    const auto fits = [&](const Mode& mode) {
      return !startsWithin(instance, mode, {task.release, task.release, last, last}).empty() &&
             std::all_of(mode.uses.begin(), mode.uses.end(),
                         [&](const Use& use) { return use.amount <= most[use.resource]; });
    };
    if (std::none_of(task.modes.begin(), task.modes.end(), fits)) return {index};
  }
  return {};
}

/// The tasks on and between cycles: those left after peeling off all that lack an arc in or out.
std::vector<int> cyclicCore(const Instance& instance) {
  std::vector<std::size_t> arcsIn;
  std::vector<std::size_t> arcsOut;
  std::vector<int> peeled;
  const auto inCore = [&](int task) { return arcsIn[task] > 0 && arcsOut[task] > 0; };
  for (int task = 0; task < instance.taskCount(); ++task) {
    arcsIn.push_back(instance.tasks[task].arcsIn.size());
    arcsOut.push_back(instance.tasks[task].arcsOut.size());
    if (!inCore(task)) peeled.push_back(task);
  }
  for (std::size_t next = 0; next < peeled.size(); ++next) {
    for (const int arc : instance.tasks[peeled[next]].arcsOut) {
      const int head = instance.arcs[arc].to;
      if (inCore(head) && --arcsIn[head] == 0) peeled.push_back(head);
    }
    for (const int arc : instance.tasks[peeled[next]].arcsIn) {
      const int tail = instance.arcs[arc].from;
      if (inCore(tail) && --arcsOut[tail] == 0) peeled.push_back(tail);
    }
  }
  std::vector<int> core;
  for (int task = 0; task < instance.taskCount(); ++task) {
    if (inCore(task)) core.push_back(task);
  }
  return core;
}

/// The chain of links that holds back the first task that cannot finish in time.
std::vector<int> lateChain(const Instance& instance) {
  Instance unhurried = instance;
  for (Task& task : unhurried.tasks) task.deadline = kNever;
  const auto windows = timeWindows(unhurried, kNever - 1);
  if (!windows) return {};
  int task = -1;
  for (int index = 0; index < instance.taskCount(); ++index) {
    const Time finish = (*windows)[index].earliestFinish;
    if (finish <= std::min(instance.tasks[index].deadline, instance.horizon)) continue;
    if (task < 0 || finish < (*windows)[task].earliestFinish) task = index;
  }
  std::vector<int> chain;
  std::vector<bool> onChain(instance.tasks.size());
  while (task >= 0) {
    chain.push_back(task);
    onChain[task] = true;
    int driver = -1;
    Cost leastSlack = (*windows)[task].earliestStart - instance.tasks[task].release;
    for (const int index : instance.tasks[task].arcsIn) {
      const Arc& arc = instance.arcs[index];
      const Cost slack = Cost{(*windows)[task].earliest(arc.toEnd)} -
                         earliestHead(instance, arc, (*windows)[arc.from].earliest(arc.fromEnd));
      if (onChain[arc.from] || slack >= leastSlack) continue;
      leastSlack = slack;
      driver = arc.from;
    }
    task = driver;
  }
  return chain;
}

/// The tasks with deadlines, and with `leadUp` all that must come before them.
std::vector<int> dueTasks(const Instance& instance, bool leadUp) {
  std::vector<int> due;
  std::vector<bool> listed(instance.tasks.size());
  const auto add = [&](int task) {
    if (!listed[task]) due.push_back(task);
    listed[task] = true;
  };
  for (int task = 0; task < instance.taskCount(); ++task) {
    if (instance.tasks[task].deadline != kNever) add(task);
  }
  for (std::size_t next = 0; leadUp && next < due.size(); ++next) {
    for (const int arc : instance.tasks[due[next]].arcsIn) add(instance.arcs[arc].from);
  }
  return due;
}

}  // namespace

std::vector<std::vector<int>> suspectsIn(const Project& project) {
  const Instance instance = compile(project);
  std::vector<std::vector<int>> suspects{misfit(instance), lateChain(instance),
                                         cyclicCore(instance), dueTasks(instance, false),
                                         dueTasks(instance, true)};
  std::erase_if(suspects, [&](const std::vector<int>& tasks) {
    return tasks.empty() || tasks.size() == instance.tasks.size();
  });
  std::stable_sort(suspects.begin(), suspects.end(),
                   [](const auto& a, const auto& b) { return a.size() < b.size(); });
  suspects.erase(std::unique(suspects.begin(), suspects.end()), suspects.end());
  return suspects;
}

bool standsAside(const Project& project) {
  Instance instance = compile(project);
  const auto limited = [](const crewline::Resource& resource) {
    return !resource.capacity.empty();
  };
  if (std::any_of(project.resources.begin(), project.resources.end(), limited)) {
    if (project.horizon || instance.budgetCount() > 0 || !project.hammocks.empty()) return false;
    // No rule changes after the horizon that compiling chose, so what fits then fits at any later
    // time.
    for (Task& task : instance.tasks) task.release = instance.horizon;
    for (Resource& resource : instance.resources) {
      resource.capacity = {{0, resource.capacity.back().amount}};
    }
    instance.horizon = kNever - 1;
  }
  return misfit(instance).empty();
}

}  // namespace crewline::engine::conflict
