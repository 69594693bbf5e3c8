#include "engines/branch_price/start_table.hpp"

#include <algorithm>

#include "instance/timing.hpp"

namespace crewline::engine::branch_price {

std::optional<std::string> StartTable::excess(const Instance& original, Time horizon) {
  constexpr Cost kMostStarts = 2'000'000;
  constexpr Cost kMostRows = 100'000;
  Cost modes = 1;
  for (const Task& task : original.tasks) modes += std::ssize(task.modes);
  if (modes * horizon > kMostStarts) {
    return "a project this large (periods times modes above " + std::to_string(kMostStarts) + ")";
  }
  if (Cost{original.resourceCount()} * horizon + std::ssize(original.arcs) > kMostRows) {
    return "a project this large (periods times resources, plus links, above " +
           std::to_string(kMostRows) + ")";
  }
  return std::nullopt;
}

StartTable::StartTable(const Instance& original, Time horizon) : instance_(original) {
  instance_.horizon = horizon;
  for (int task = 0; task < original.taskCount(); ++task) listStarts(task);
  std::erase_if(instance_.arcs, [](const Arc& arc) { return arc.from == arc.to; });
  instance_.indexArcs();
  addSink();
  listStarts(sink());
}

void StartTable::listStarts(int task) {
  const Task& rules = instance_.tasks[task];
  const Time last = std::min(rules.deadline, instance_.horizon);
  std::vector<Arc> loops;
  for (const int index : rules.arcsOut) {
    if (instance_.arcs[index].to == task) loops.push_back(instance_.arcs[index]);
  }
  for (int index = 0; index < std::ssize(rules.modes); ++index) {
    const Mode& mode = rules.modes[index];
    for (Time time = rules.release; (time = nextStart(instance_, mode, time)) <= last; ++time) {
      const Start start{task, index, time, finishOf(instance_, mode, time)};
      if (start.finish > last) break;
      const auto keeps = [&](const Arc& arc) {
        return start.at(arc.toEnd) >= earliestHead(instance_, arc, start.at(arc.fromEnd));
      };
      if (std::all_of(loops.begin(), loops.end(), keeps)) starts_.push_back(start);
    }
  }
  first_.push_back(size());
}

void StartTable::addSink() {
  const bool acyclic = topologicalOrder(instance_).acyclic;
  const int tasks = instance_.taskCount();
  for (int task = 0; task < tasks; ++task) {
    const auto endsLater = [&](int index) {
      const Arc& arc = instance_.arcs[index];
      return arc.plain() && (acyclic || instance_.tasks[arc.to].shortestDuration() > 0);
    };
    const std::vector<int>& arcs = instance_.tasks[task].arcsOut;
    if (std::none_of(arcs.begin(), arcs.end(), endsLater)) instance_.arcs.push_back({task, tasks});
  }
  instance_.tasks.emplace_back().modes.emplace_back().spending.resize(instance_.budgets.size());
  instance_.indexArcs();
}

std::optional<std::vector<int>> StartTable::startsOf(const Schedule& schedule) const {
  std::vector<int> found(instance_.taskCount());
  Time makespan = 0;
  for (int task = 0; task < instance_.taskCount(); ++task) {
    const Placement wanted = task == sink() ? Placement{0, makespan} : schedule[task];
    int& index = found[task];
    for (index = first(task); index < first(task + 1); ++index) {
      if (wanted == Placement{starts_[index].mode, starts_[index].start}) break;
    }
    if (index == first(task + 1)) return std::nullopt;
    makespan = std::max(makespan, starts_[index].finish);
  }
  return found;
}

Schedule StartTable::scheduleOf(const std::vector<int>& starts) const {
  Schedule schedule(sink());
  for (int task = 0; task < sink(); ++task) {
    schedule[task] = {starts_[starts[task]].mode, starts_[starts[task]].start};
  }
  return schedule;
}

}  // namespace crewline::engine::branch_price
