#pragma once

#include <span>
#include <vector>

#include "instance/instance.hpp"
#include "instance/windows.hpp"

/// What targets cost, and where they let a task lie. Times are the instance's unless said.
namespace crewline::engine {

/// The project's period at which work starts or finishes at this time.
Time projectTimeOf(const Instance& instance, End end, Time time);
/// The last time for which that is `period` or sooner; negative if there is none.
Time lastTimeBy(const Instance& instance, End end, Cost period);

/// With the target's end of its task at `time`.
inline Cost costAt(const Instance& instance, const Target& target, Time time) {
  const Cost late = Cost{projectTimeOf(instance, target.end, time)} - target.time;
  return late > 0 ? late * target.lateCost : -late * target.earlyCost;
}

Cost leastCostIn(const Instance& instance, const Target& target, const Window& window);
Cost leastCostIn(const Instance& instance, std::span<const Target> targets,
                 const std::vector<Window>& windows);
Cost mostCostIn(const Instance& instance, const Target& target, const Window& window);

/// Calls visit(target) for those of the goal and of the limits.
template <typename AnyInstance, typename Visit>
void forEachTarget(AnyInstance& instance, Visit visit) {
  for (auto& target : instance.targets) visit(target);
  for (auto& limit : instance.limits) {
    for (auto& target : limit.targets) visit(target);
  }
}

/// No target charges for being early, so an earlier schedule is never worse. Only such an instance
/// may count other periods than its project.
bool isRegular(const Instance& instance);

// Rules on one end of a task, in the form that keeps most fast paths open.
void holdFrom(Instance& instance, int task, End end, Time time);
void holdUpTo(Instance& instance, int task, End end, Time time);
/// Keeps the task where the target costs at most that.
void confine(Instance& instance, const Target& target, Cost most);

/// Where tasks can move without raising the cost of any target.
class Wishes {
 public:
  Wishes(const Instance& instance, std::span<const Target> targets);

  /// Before its earliest ends some target charges the task, and after its latest.
  [[nodiscard]] const Window& of(int task) const { return windows_[task]; }
  /// The same, widened to where the task lies now.
  [[nodiscard]] Window around(int task, Time start, Time finish) const {
    const Window& wish = windows_[task];
    return {std::min(wish.earliestStart, start), std::min(wish.earliestFinish, finish),
            std::max(wish.latestStart, start), std::max(wish.latestFinish, finish)};
  }

 private:
  std::vector<Window> windows_;
};

}  // namespace crewline::engine
