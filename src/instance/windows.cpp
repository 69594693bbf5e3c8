#include "instance/windows.hpp"

#include <algorithm>

#include "instance/timing.hpp"

namespace crewline::engine {
namespace {

/// Cycles can take a round for every task, and nothing here watches the clock.
int affordableRounds(const Instance& instance) {
  constexpr Cost kVisits = 4'000'000;
  constexpr Cost kMostRounds = 1000;
  Cost size = std::ssize(instance.arcs) + 1;
  for (const Task& task : instance.tasks) size += std::ssize(task.modes);
  return static_cast<int>(std::min(kMostRounds, 2 + kVisits / size));
}

/// Shrinks the window to what its modes can reach; false if none fits.
bool fitToModes(const Instance& instance, const Task& task, Window& window) {
  Window reach{kNever, kNever, -1, -1};
  for (const Mode& mode : task.modes) {
    const StartRange starts = startsWithin(instance, mode, window);
    if (starts.empty()) continue;
    reach.earliestStart = std::min(reach.earliestStart, starts.first);
    reach.earliestFinish = std::min(reach.earliestFinish, finishOf(instance, mode, starts.first));
    reach.latestStart = std::max(reach.latestStart, starts.last);
    reach.latestFinish = std::max(reach.latestFinish, finishOf(instance, mode, starts.last));
  }
  window = reach;
  return reach.latestStart >= 0;
}

/// The least distance between the two starts that the arc implies, if it has one.
std::optional<Cost> leastStartDistance(const Instance& instance, const Arc& arc) {
  if (arc.calendar != kNoCalendar && arc.lag <= 0) return std::nullopt;
  Cost distance = arc.lag;
  if (arc.fromEnd == End::Finish) distance += instance.tasks[arc.from].shortestDuration();
  if (arc.toEnd == End::Start) return distance;
  const Task& head = instance.tasks[arc.to];
  const auto pauses = [](const Mode& mode) { return mode.pausable; };
  if (std::any_of(head.modes.begin(), head.modes.end(), pauses)) return std::nullopt;
  return distance - head.longestDuration();
}

/// Bellman-Ford; a path of as many arcs as there are tasks has gone round a positive cycle, and a
/// cycle among the parents usually shows it much sooner.
bool hasPositiveCycle(const Instance& instance, const std::vector<int>& order) {
  const int count = instance.taskCount();
  std::vector<Cost> start(count);
  std::vector<int> parent(count, -1);
  std::vector<char> moved(count, 1);
  const int rounds = affordableRounds(instance);
  for (int round = 0; round <= count; ++round) {
    if (round > rounds) return false;
    bool changed = false;
    for (const int task : order) {
      if (!moved[task]) continue;
      moved[task] = 0;
      for (const int index : instance.tasks[task].arcsOut) {
        const Arc& arc = instance.arcs[index];
        const std::optional<Cost> distance = leastStartDistance(instance, arc);
        if (!distance || start[task] + *distance <= start[arc.to]) continue;
        start[arc.to] = start[task] + *distance;
        parent[arc.to] = task;
        moved[arc.to] = 1;
        changed = true;
      }
    }
    if (!changed) return false;
    std::vector<int> reachedFrom(count, -1);
    for (int first = 0; first < count; ++first) {
      int task = first;
      for (; task >= 0 && reachedFrom[task] < 0; task = parent[task]) reachedFrom[task] = first;
      if (task >= 0 && reachedFrom[task] == first) return true;
    }
  }
  return true;
}

class WindowSweep {
 public:
  WindowSweep(const Instance& instance, Time horizon)
      : instance_(instance), stale_(instance.taskCount(), kForwards | kBackwards) {
    for (const Task& task : instance.tasks) {
      const Time last = std::min(task.deadline, horizon);
      windows.push_back({task.release, task.release, last, last});
    }
  }

  bool forwards(int task) {
    if (!(stale_[task] & kForwards)) return true;
    stale_[task] &= ~kForwards;
    if (!fit(task, kBackwards)) return false;
    for (const int index : instance_.tasks[task].arcsOut) {
      const Arc& arc = instance_.arcs[index];
      Window& head = windows[arc.to];
      Time& earliest = arc.toEnd == End::Start ? head.earliestStart : head.earliestFinish;
      const Time pushed = earliestHead(instance_, arc, windows[task].earliest(arc.fromEnd));
      if (pushed <= earliest) continue;
      earliest = pushed;
      stale_[arc.to] |= kForwards;
    }
    return true;
  }

  bool backwards(int task) {
    if (!(stale_[task] & kBackwards)) return true;
    stale_[task] &= ~kBackwards;
    if (!fit(task, kForwards)) return false;
    for (const int index : instance_.tasks[task].arcsIn) {
      const Arc& arc = instance_.arcs[index];
      Window& tail = windows[arc.from];
      Time& latest = arc.fromEnd == End::Start ? tail.latestStart : tail.latestFinish;
      const Time pulled = latestTail(instance_, arc, windows[task].latest(arc.toEnd));
      if (pulled >= latest) continue;
      latest = std::max(pulled, -1);
      stale_[arc.from] |= kBackwards;
    }
    return true;
  }

  [[nodiscard]] bool settled() const {
    return std::all_of(stale_.begin(), stale_.end(), [](int sides) { return sides == 0; });
  }

  std::vector<Window> windows;

 private:
  static constexpr int kForwards = 1;
  static constexpr int kBackwards = 2;

  bool fit(int task, int otherSide) {
    const Window old = windows[task];
    if (!fitToModes(instance_, instance_.tasks[task], windows[task])) return false;
    const Window& now = windows[task];
    const bool moved =
        otherSide == kForwards
            ? now.earliestStart != old.earliestStart || now.earliestFinish != old.earliestFinish
            : now.latestStart != old.latestStart || now.latestFinish != old.latestFinish;
    if (moved) stale_[task] |= otherSide;
    return true;
  }

  const Instance& instance_;
  std::vector<int> stale_;
};

}  // namespace

StartRange startsWithin(const Instance& instance, const Mode& mode, const Window& window) {
  // Asking a calendar is dear, and usually one limit on each side settles it.
  StartRange starts{nextStart(instance, mode, window.earliestStart),
                    lastStartFinishingBy(instance, mode, window.latestFinish)};
  if (window.earliestFinish - mode.duration > starts.first) {
    starts.first =
        std::max(starts.first, firstStartFinishingFrom(instance, mode, window.earliestFinish));
  }
  if (starts.last > window.latestStart) {
    starts.last = previousStart(instance, mode, window.latestStart);
  }
  return starts;
}

std::optional<std::vector<Window>> timeWindows(const Instance& instance, Time horizon) {
  const int rounds = affordableRounds(instance);
  const TaskOrder order = topologicalOrder(instance);
  if (!order.acyclic && hasPositiveCycle(instance, order.tasks)) return std::nullopt;
  WindowSweep sweep(instance, horizon);
  for (int round = 0; round < rounds && !sweep.settled(); ++round) {
    for (const int task : order.tasks) {
      if (!sweep.forwards(task)) return std::nullopt;
    }
    for (auto task = order.tasks.rbegin(); task != order.tasks.rend(); ++task) {
      if (!sweep.backwards(*task)) return std::nullopt;
    }
  }
  if (sweep.settled()) return std::move(sweep.windows);
  for (int task = 0; task < instance.taskCount(); ++task) {
    if (!fitToModes(instance, instance.tasks[task], sweep.windows[task])) return std::nullopt;
  }
  return std::move(sweep.windows);
}

}  // namespace crewline::engine
