#include "instance/reduction.hpp"

#include <algorithm>
#include <utility>

#include "instance/amount_scale.hpp"
#include "instance/time_scale.hpp"

namespace crewline::engine {

Reduction::Reduction(const Instance& original, Extent extent) : original_(original) {
  if (extent == Extent::None) return;
  clock_ = WorkingClock::of(original);
  if (!clock_ && original.goal != Goal::Makespan) return;
  Instance& instance = reduced_.emplace(clock_ ? clock_->instance() : original);
  instance.timeUnit = 1;
  coarsenTime(instance);
  unit_ = instance.timeUnit;
  instance.horizon = std::min(instance.horizon, sufficientHorizon(instance));
  if (clock_ || unit_ > 1) assignClocks(instance);
  if (instance.goal == Goal::Makespan) shrinkAmounts(instance);
}

Schedule Reduction::reduce(Schedule schedule) const {
  for (int task = 0; task < std::ssize(schedule); ++task) {
    Time& start = schedule[task].start;
    start = (clock_ ? clock_->startReading(task, start) : start) / unit_;
  }
  return schedule;
}

Schedule Reduction::restore(Schedule schedule) const {
  for (Placement& placement : schedule) placement.start *= unit_;
  return clock_ ? clock_->restore(std::move(schedule)) : schedule;
}

Cost Reduction::reduce(Cost value) const {
  if (original_.goal != Goal::Makespan || value == kNoCost) return value;
  if (clock_)
    value = clock_->leastMakespanReading(static_cast<Time>(std::min<Cost>(value, kNever)));
  return (value + unit_ - 1) / unit_;
}

Cost Reduction::restore(Cost value) const {
  if (original_.goal != Goal::Makespan || value == kNoCost) return value;
  const auto time = static_cast<Time>(std::min<Cost>(value * unit_, kNever));
  return clock_ ? clock_->restoreMakespan(time) : time;
}

}  // namespace crewline::engine
