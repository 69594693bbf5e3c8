#include "bounds/lagrangian/coarse_grid.hpp"

#include <algorithm>
#include <numeric>

#include "bounds/lagrangian/period_grid.hpp"
#include "model/dates.hpp"
#include "model/working_time.hpp"

namespace crewline::engine {
namespace {

/// Rounds what makes a rule harder as it grows, such as a duration or a release.
struct Rounder {
  Time unit;
  bool up;

  Time operator()(Cost time) const {
    return static_cast<Time>(floorDivide(up ? time + unit - 1 : time, unit));
  }
  [[nodiscard]] Time latest(Time time) const {
    return time == kNever ? kNever : static_cast<Time>(floorDivide(time, unit));
  }
};

void roundMode(Mode& mode, Rounder round) {
  mode.duration = round(mode.duration);
  mode.firstStart = round(mode.firstStart);
  mode.lastStart = round.latest(mode.lastStart);
  mode.pausable = mode.pausable && mode.duration > 1;
  if (mode.duration == 0) mode.calendar = kNoCalendar;
  std::vector<Use> uses;
  for (Use use : mode.uses) {
    use.begin = Rounder{round.unit, !round.up}(use.begin);
    use.end = round(use.end);
    // Two uses may now share a period, which goes to the larger.
    if (!uses.empty() && uses.back().resource == use.resource && uses.back().end > use.begin) {
      if (uses.back().amount >= use.amount) {
        ++use.begin;
      } else if (--uses.back().end == uses.back().begin) {
        uses.pop_back();
      }
    }
    if (use.begin < use.end) uses.push_back(use);
  }
  mode.uses = std::move(uses);
}

/// In each long period, the least of its capacities.
std::vector<CapacityStep> leastByPeriod(const std::vector<CapacityStep>& steps, Time unit) {
  std::vector<CapacityStep> rounded;
  const auto put = [&rounded](CapacityStep step) {
    if (!rounded.empty() && rounded.back().from == step.from) rounded.pop_back();
    rounded.push_back(step);
  };
  for (const CapacityStep step : steps) {
    const Time period = step.from / unit;
    if (step.from % unit == 0) {
      put({period, step.amount});
      continue;
    }
    if (rounded.back().from > period) rounded.pop_back();
    put({period, std::min(step.amount, rounded.back().amount)});
    put({period + 1, step.amount});
  }
  return rounded;
}

/// The longest period up to `wanted` that divides the calendars' boundaries.
Time unitUpTo(const Instance& instance, double wanted) {
  const auto longest = static_cast<Cost>(std::max(1.0, wanted));
  Cost common = 0;
  for (const auto& open : instance.calendars) common = std::gcd(common, open->granularity());
  Cost unit = common == 0 ? longest : 1;
  for (Cost divisor = 1; divisor <= longest && divisor * divisor <= common; ++divisor) {
    for (const Cost candidate : {divisor, common / divisor}) {
      if (common % divisor == 0 && candidate <= longest) unit = std::max(unit, candidate);
    }
  }
  return static_cast<Time>(unit);
}

}  // namespace

Instance roundedTo(const Instance& instance, Time unit, Rounding rounding) {
  const Rounder round{unit, rounding == Rounding::Up};
  Instance rounded{.goal = instance.goal,
                   .tasks = instance.tasks,
                   .resources = instance.resources,
                   .budgets = instance.budgets,
                   .horizon = round.latest(instance.horizon)};
  for (const auto& open : instance.calendars)
    rounded.calendars.push_back(std::make_shared<const WorkingTime>(open->coarsened(unit)));
  for (Task& task : rounded.tasks) {
    task.release = round(task.release);
    task.deadline = round.latest(task.deadline);
    for (Mode& mode : task.modes) roundMode(mode, round);
  }
  for (Arc arc : instance.arcs) {
    // A finish that is rounded down may move by a whole pause, and one that is rounded up hides
    // the part of a period by which the task finishes sooner.
    const bool toFinish = arc.toEnd == End::Finish;
    if (!round.up && (toFinish || (arc.calendar != kNoCalendar && arc.lag < 0))) continue;
    arc.lag = round(Cost{arc.lag} + (toFinish ? unit - 1 : 0));
    if (arc.lag == 0) arc.calendar = kNoCalendar;
    rounded.arcs.push_back(arc);
  }
  rounded.indexArcs();
  for (Resource& resource : rounded.resources) {
    resource.clock.reset();
    resource.capacity = round.up ? leastByPeriod(resource.capacity, unit)
                                 : std::vector<CapacityStep>{{0, resource.mostCapacity()}};
  }
  return rounded;
}

// Rounding loses half a period of each task, and the work grows with the number of periods.
CoarseGrid::CoarseGrid(const Instance& instance, Rounding rounding) : original_(instance) {
  constexpr double kPeriodsPerTask = 16;
  constexpr double kFewestPeriodsPerTask = 3;
  constexpr double kQuickTaskPeriods = 5e5;
  double work = 0;
  for (const Task& task : instance.tasks) work += task.shortestDuration();
  const double tasks = std::max(1, instance.taskCount());
  double wanted =
      std::min(work / tasks / kPeriodsPerTask, tasks * instance.horizon / kQuickTaskPeriods);
  do {
    if (const Time unit = unitUpTo(instance, wanted); unit > unit_) {
      unit_ = unit;
      if (unit > 1) rounded_ = roundedTo(instance, unit, rounding);
      suits_ = PeriodGrid::suits(this->instance(), precedence_.emplace(this->instance()));
    }
    wanted = 2 * std::max(1.0, wanted);
  } while (!suits_ && precedence().consistent() && wanted <= work / tasks / kFewestPeriodsPerTask);
}

}  // namespace crewline::engine
