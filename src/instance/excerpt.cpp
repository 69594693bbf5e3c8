#include "instance/excerpt.hpp"

#include <algorithm>
#include <utility>

#include "instance/clocks.hpp"
#include "instance/targets.hpp"
#include "instance/timing.hpp"

namespace crewline::engine {

Excerpt::Excerpt(const Instance& whole, std::vector<int> chosen)
    : instance{.budgets = whole.budgets,
               .calendars = whole.calendars,
               .horizon = whole.horizon,
               .timeUnit = whole.timeUnit,
               .clock = whole.clock},
      tasks(std::move(chosen)),
      numbers(tasks.size()) {
  instance.tasks.reserve(tasks.size() + 1);
  for (const int task : tasks) {
    numbers.emplace(task, instance.taskCount());
    for (const Mode& mode : instance.tasks.emplace_back(whole.tasks[task]).modes) {
      for (const Use& use : mode.uses) resources.push_back(use.resource);
    }
  }
  std::ranges::sort(resources);
  resources.erase(std::unique(resources.begin(), resources.end()), resources.end());
  for (const int resource : resources) instance.resources.push_back(whole.resources[resource]);
  for (int task = 0; task < instance.taskCount(); ++task) {
    for (Mode& mode : instance.tasks[task].modes) {
      for (Use& use : mode.uses) {
        use.resource =
            static_cast<int>(std::ranges::lower_bound(resources, use.resource) - resources.begin());
      }
    }
    for (const int index : instance.tasks[task].arcsOut) {
      const auto head = numbers.find(whole.arcs[index].to);
      if (head == numbers.end()) continue;
      Arc& arc = instance.arcs.emplace_back(whole.arcs[index]);
      arc.from = task;
      arc.to = head->second;
    }
  }
  instance.indexArcs();
}

void Excerpt::tieHead(const Instance& whole, const Arc& arc, Placement tail) {
  holdFrom(instance, numbers.at(arc.to), arc.toEnd,
           earliestHead(whole, arc, endOf(whole, arc.from, tail, arc.fromEnd)));
}

void Excerpt::tieTail(const Instance& whole, const Arc& arc, Placement head) {
  holdUpTo(instance, numbers.at(arc.from), arc.fromEnd,
           latestTail(whole, arc, endOf(whole, arc.to, head, arc.toEnd)));
}

void Excerpt::beginAt(Time first) {
  if (!instance.calendars.empty() || (instance.clock && !instance.targets.empty())) return;
  origin = first;
  const auto move = [first](Time& time, Time least) {
    if (time < kNever) time = std::max(least, time - first);
  };
  for (Task& task : instance.tasks) {
    move(task.release, 0);
    move(task.deadline, -1);
    for (Mode& mode : task.modes) {
      move(mode.firstStart, 0);
      move(mode.lastStart, -1);
    }
  }
  for (Resource& resource : instance.resources) {
    for (CapacityStep& step : resource.capacity) move(step.from, 0);
    resource.capacity = onClock(nullptr, resource.capacity);
  }
  for (Target& target : instance.targets) target.time -= first * instance.timeUnit;
  move(instance.horizon, 0);
}

// A task that every path passes has the same place in every topological order.
std::vector<std::vector<int>> phasesOf(const Instance& instance) {
  const auto [order, acyclic] = topologicalOrder(instance);
  const int count = instance.taskCount();
  if (!acyclic) return {order};
  std::vector<int> place(count);
  for (int at = 0; at < count; ++at) place[order[at]] = at;

  // By place: the first task that finishes no sooner, and the last that is over before it starts.
  std::vector<int> finishesBy(count, count);
  std::vector<int> startsAfter(count, -1);
  std::vector<int> blocks(count + 1);  // Changes in the number of reasons not to cut after a place.
  const auto block = [&](int first, int end) {
    if (first >= end) return;
    ++blocks[first];
    --blocks[end];
  };
  for (const Arc& arc : instance.arcs) {
    const int from = place[arc.from];
    const int to = place[arc.to];
    if (arc.lag > 0) block(from, to);
    if (arc.lag < 0 || (arc.lag == 0 && arc.calendar != kNoCalendar)) continue;
    const bool fromFinish =
        arc.fromEnd == End::Finish || instance.tasks[arc.from].longestDuration() == 0;
    if (fromFinish) finishesBy[from] = std::min(finishesBy[from], to);
    if (arc.toEnd == End::Start || instance.tasks[arc.to].longestDuration() == 0) {
      startsAfter[to] = std::max(startsAfter[to], fromFinish ? from : from - 1);
    }
  }
  for (int at = 0; at < count; ++at) {
    block(at + 1, finishesBy[at]);
    block(startsAfter[at] + 1, at);
  }

  std::vector<std::vector<int>> phases;
  int first = 0;
  for (int at = 0, blocking = 0, sinceCut = 0; at < count; ++at) {
    blocking += blocks[at];
    ++sinceCut;
    if (blocking > 0 && at + 1 < count) continue;
    if (std::exchange(sinceCut, 0) == 1) continue;
    phases.emplace_back(order.begin() + first, order.begin() + at + 1);
    first = at + 1;
  }
  if (phases.empty()) phases.emplace_back();
  phases.back().insert(phases.back().end(), order.begin() + first, order.end());
  return phases;
}

}  // namespace crewline::engine
