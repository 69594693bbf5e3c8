#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <tuple>

#include "engines/heuristic/occupancy.hpp"
#include "instance/mode_table.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::heuristic {

/// How good an attempt at a schedule is; less is better.
struct Fitness {
  Cost violation = 0;  ///< Lateness, overspending and, far above those, tasks left out.
  Time makespan = 0;
  Cost deviation = 0;  ///< For that goal, under which it counts before the makespan.

  [[nodiscard]] bool feasible() const { return violation == 0; }
  bool operator==(const Fitness&) const = default;
  auto operator<=>(const Fitness& other) const {
    return std::tie(violation, deviation, makespan) <=>
           std::tie(other.violation, other.deviation, other.makespan);
  }
};
constexpr Fitness kUnfit{kNoCost, kNever};

/// That of an attempt that could not place so many tasks.
constexpr Fitness incomplete(Cost missing) {
  return {missing << 40, kNever};
}

enum class Towards : std::uint8_t { Early, Late };

/// Narrows the window to the task's release and to the room that its neighbours leave, whose ends
/// lie at endOf(task, end). False for a task with an arc to itself: its ends have no separate
/// bounds.
template <typename EndOf>
bool narrowToNeighbours(const Instance& instance, int task, EndOf endOf, Window& window,
                        Effort& effort) {
  const Task& rules = instance.tasks[task];
  window.earliestStart = std::max(window.earliestStart, rules.release);
  window.latestStart = std::min(window.latestStart, window.latestFinish);
  for (const int index : rules.arcsIn) {
    const Arc& arc = instance.arcs[index];
    if (arc.from == task) return false;
    Time& earliest = arc.toEnd == End::Start ? window.earliestStart : window.earliestFinish;
    earliest = std::max(earliest, earliestHead(instance, arc, endOf(arc.from, arc.fromEnd)));
  }
  for (const int index : rules.arcsOut) {
    const Arc& arc = instance.arcs[index];
    Time& latest = arc.fromEnd == End::Start ? window.latestStart : window.latestFinish;
    latest = std::min(latest, latestTail(instance, arc, endOf(arc.to, arc.toEnd)));
  }
  effort.add(4 + (std::ssize(rules.arcsIn) + std::ssize(rules.arcsOut)) * 2 / 3);
  return true;
}

/// Chooses a task's mode and start in what the tasks placed so far leave.
class Placer {
 public:
  Placer(const ModeTable& modes, Effort& effort, Random& random);

  /// As far to one side of the window as it fits. It leaves its present mode only if it is free to,
  /// or has no room in it.
  [[nodiscard]] std::optional<Placement> best(int task, int present, const Window& window,
                                              Towards side, ModeFreedom freedom);

  Occupancy occupancy;
  Ledger ledger;

 private:
  const Instance& instance_;
  const ModeTable& modes_;
  Effort& effort_;
  Random& random_;
};

}  // namespace crewline::engine::heuristic
