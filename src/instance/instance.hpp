#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace crewline {
class WorkingTime;
}

/// The engines' view of a project: dense integers, read-only, shared by threads.
namespace crewline::engine {

using Time = std::int32_t;
using Amount = std::int32_t;
using Cost = std::int64_t;

/// After every horizon. The sum of two times up to it does not overflow.
constexpr Time kNever = 1'000'000'001;
/// Above every objective value.
constexpr Cost kNoCost = Cost{1} << 62;
constexpr int kNoCalendar = -1;

/// An amount of a renewable resource, held in a mode's working periods [begin, end).
struct Use {
  int resource = 0;
  Time begin = 0;
  Time end = 0;
  Amount amount = 0;  ///< Above 0.
  bool operator==(const Use&) const = default;
};

/// A way to do a task in a fixed number of working periods. A project's mode whose duration depends
/// on the start becomes one Mode for each step, limited to that step's starts; so within a Mode a
/// later start always finishes later. See timing.hpp for where it may start and when it finishes.
struct Mode {
  Time duration = 0;
  Time firstStart = 0;
  Time lastStart = kNever;
  int calendar = kNoCalendar;    ///< Its working time; none if always open or of duration 0.
  bool pausable = false;         ///< Only with a calendar and a duration above 1.
  std::vector<Use> uses;         ///< By resource, then by begin; one resource's never overlap.
  std::vector<Amount> spending;  ///< By budget.
  int source = 0;                ///< Its index among the project task's modes.

  /// Every use lasts the whole duration.
  [[nodiscard]] bool flat() const;
  /// No step of a duration limits its starts.
  [[nodiscard]] bool undated() const { return firstStart == 0 && lastStart == kNever; }
  /// Flat, and free to start at any time.
  [[nodiscard]] bool plain() const;
  /// Has a calendar and may start in any of its periods, so that on its clock it never pauses.
  [[nodiscard]] bool followsClock() const {
    return calendar != kNoCalendar && (pausable || duration == 1);
  }
  [[nodiscard]] Amount peak(int resource) const;
  [[nodiscard]] Cost energy(int resource) const;
};

struct Task {
  std::vector<Mode> modes;  ///< Never empty.
  Time release = 0;
  Time deadline = kNever;   ///< Its own; the horizon applies as well.
  std::vector<int> arcsIn;  ///< Indices into Instance::arcs.
  std::vector<int> arcsOut;

  [[nodiscard]] Time shortestDuration() const;
  [[nodiscard]] Time longestDuration() const;
  /// The calendar of all its modes; none if they differ.
  [[nodiscard]] int commonCalendar() const;
};

enum class End : std::uint8_t { Start, Finish };

/// (toEnd of `to`) >= (fromEnd of `from`) + lag. A maximum lag is an arc in the other direction.
/// `from` may equal `to`.
struct Arc {
  int from = 0;
  int to = 0;
  End fromEnd = End::Finish;
  End toEnd = End::Start;
  Time lag = 0;
  int calendar = kNoCalendar;  ///< Counts the lag in its working periods.

  /// Finish-to-start without a lag.
  [[nodiscard]] bool plain() const {
    return fromEnd == End::Finish && toEnd == End::Start && lag == 0 && calendar == kNoCalendar;
  }
};

struct CapacityStep {
  Time from = 0;
  Amount amount = 0;
};

struct ResourceClock;

/// A renewable resource.
struct Resource {
  /// Ascending from 0, never empty, and never above what all tasks together could use; that is also
  /// the capacity of a resource without a limit.
  std::vector<CapacityStep> capacity;
  Cost cost = 1;
  int calendar = kNoCalendar;  ///< Already part of the working time of every mode that uses it.
  /// Its index among the project's resources; -1 if it keeps tasks out of time that they avoid. A
  /// second one with the same source carries the cost of all demands, and the first the limit.
  int source = 0;
  std::shared_ptr<const ResourceClock> clock;  ///< Null: it counts every period. See clocks.hpp.

  [[nodiscard]] bool steady() const { return capacity.size() == 1; }
  [[nodiscard]] Amount capacityAt(Time period) const;
  [[nodiscard]] Amount mostCapacity() const;
};

struct Anchor {
  int task = 0;
  End end = End::Start;
};

/// Amounts held in the open periods from the first of some ends, or from time 0 without any, to the
/// last of others. See hammocks.hpp.
struct Hammock {
  std::vector<Anchor> from;
  std::vector<Anchor> to;
  int calendar = kNoCalendar;
  std::vector<Use> uses;  ///< Only their resources and amounts count.
};

/// A wanted time for one end of a task, with a cost for each period by which it is missed. Both
/// count the project's periods, whatever the instance counts. See targets.hpp.
struct Target {
  int task = 0;
  End end = End::Finish;
  Time time = 0;
  Cost lateCost = 0;
  Cost earlyCost = 0;
};

enum class Goal : std::uint8_t {
  Makespan,
  ResourceCost,
  Deviation,  ///< The costs of targets, at most one a task: lateness, a priority level or change.
};

/// An earlier goal, which may cost no more than it did.
struct Limit {
  Goal goal = Goal::Deviation;
  std::vector<Target> targets;
  Cost most = kNoCost;
};

struct Instance {
  Goal goal = Goal::Makespan;
  std::vector<Task> tasks;  ///< In the project's order.
  std::vector<Arc> arcs;
  std::vector<Resource> resources;
  std::vector<Amount> budgets;  ///< The limits of the nonrenewable resources that have one.
  std::vector<std::shared_ptr<const WorkingTime>> calendars;
  /// Every task finishes by then. Without one in the project, it is late enough to lose no optimum,
  /// which may be very late: never size an array by it unchecked.
  Time horizon = 0;
  /// The project's periods in one of ours. Makespans and their bounds scale by it.
  Time timeUnit = 1;
  /// Null, or the only periods of the project that are counted, before the unit divides them.
  std::shared_ptr<const WorkingTime> clock;
  std::vector<Target> targets;  ///< For the goal Deviation.
  /// Rules that only clause learning knows. To all else the instance is a relaxation.
  std::vector<Limit> limits;
  /// Known to clause learning, the clock decoder and the settling. All else relaxes them.
  std::vector<Hammock> hammocks;

  [[nodiscard]] int taskCount() const { return static_cast<int>(tasks.size()); }
  [[nodiscard]] int resourceCount() const { return static_cast<int>(resources.size()); }
  [[nodiscard]] int budgetCount() const { return static_cast<int>(budgets.size()); }

  /// Whether the goal or a limit is the resource cost.
  [[nodiscard]] bool paysForPeaks() const;
  /// Fills the tasks' arcsIn and arcsOut from `arcs`.
  void indexArcs();
};

/// Whether the arc keeps its head from finishing before its tail does.
bool waitsForFinish(const Instance& instance, const Arc& arc);

/// The tasks, each after those with an arc to it. If arcs form cycles, the order follows them as
/// far as it can and `acyclic` is false.
struct TaskOrder {
  std::vector<int> tasks;
  bool acyclic = true;
};
TaskOrder topologicalOrder(const Instance& instance);

}  // namespace crewline::engine
