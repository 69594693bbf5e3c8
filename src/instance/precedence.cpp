#include "instance/precedence.hpp"

#include <algorithm>
#include <utility>

namespace crewline::engine {
namespace {

/// Tarjan's strongly connected components, without recursion since chains may be long.
std::vector<int> cycleStructures(const Instance& instance) {
  const int count = instance.taskCount();
  std::vector<int> structure(count, -1);
  std::vector<int> visit(count, -1);
  std::vector<int> lowest(count);
  std::vector<int> nextArc(count);
  std::vector<int> path;
  std::vector<int> open;
  int visits = 0;
  int structures = 0;
  const auto enter = [&](int task) {
    visit[task] = lowest[task] = visits++;
    path.push_back(task);
    open.push_back(task);
  };
  for (int root = 0; root < count; ++root) {
    if (visit[root] < 0) enter(root);
    while (!path.empty()) {
      const int task = path.back();
      const std::vector<int>& arcs = instance.tasks[task].arcsOut;
      if (nextArc[task] < std::ssize(arcs)) {
        const int head = instance.arcs[arcs[nextArc[task]++]].to;
        if (visit[head] < 0) {
          enter(head);
        } else if (structure[head] < 0) {
          lowest[task] = std::min(lowest[task], visit[head]);
        }
        continue;
      }
      path.pop_back();
      if (!path.empty()) lowest[path.back()] = std::min(lowest[path.back()], lowest[task]);
      if (lowest[task] < visit[task]) continue;
      for (; structure[task] < 0; open.pop_back()) structure[open.back()] = structures;
      ++structures;
    }
  }
  return structure;
}

bool delaysStart(const Instance& instance, const Arc& arc) {
  if (arc.toEnd == End::Finish || (arc.calendar != kNoCalendar && arc.lag <= 0)) return false;
  const Time work = arc.fromEnd == End::Finish ? instance.tasks[arc.from].shortestDuration() : 0;
  return work + arc.lag > 0;
}

}  // namespace

Precedence::Precedence(const Instance& instance)
    : structure_(cycleStructures(instance)), onCycle_(instance.taskCount()) {
  linkNeighbours(instance);
  orderTasks(instance.taskCount());
  auto windows = timeWindows(instance, instance.horizon);
  consistent_ = windows && order_.size() == instance.tasks.size();
  if (windows) windows_ = std::move(*windows);
}

void Precedence::linkNeighbours(const Instance& instance) {
  std::vector<char> orders(instance.arcs.size(), 1);
  for (std::size_t index = 0; index < orders.size(); ++index) {
    const Arc& arc = instance.arcs[index];
    if (structure_[arc.from] != structure_[arc.to]) continue;
    acyclic_ = false;
    onCycle_[arc.to] = 1;
    orders[index] = static_cast<char>(delaysStart(instance, arc));
  }
  for (const Task& task : instance.tasks) {
    for (const int arc : task.arcsIn) {
      if (orders[arc]) before_.tasks.push_back(instance.arcs[arc].from);
    }
    for (const int arc : task.arcsOut) {
      if (orders[arc]) after_.tasks.push_back(instance.arcs[arc].to);
    }
    before_.first.push_back(static_cast<int>(before_.tasks.size()));
    after_.first.push_back(static_cast<int>(after_.tasks.size()));
  }
}

void Precedence::orderTasks(int count) {
  std::vector<std::size_t> waiting(count);
  for (int task = 0; task < count; ++task) {
    waiting[task] = predecessors(task).size();
    if (waiting[task] == 0) order_.push_back(task);
  }
  for (std::size_t next = 0; next < order_.size(); ++next) {
    for (const int successor : successors(order_[next])) {
      if (--waiting[successor] == 0) order_.push_back(successor);
    }
  }
}

}  // namespace crewline::engine
