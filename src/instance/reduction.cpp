#include "instance/reduction.hpp"

#include <algorithm>
#include <utility>

#include "instance/amount_scale.hpp"
#include "instance/time_scale.hpp"

namespace crewline::engine {

Reduction::Reduction(const Instance& original, Extent extent)
    : original_(original),
      clock_(extent == Extent::Full ? WorkingClock::of(original) : std::nullopt),
      reduced_(clock_ ? clock_->instance() : original) {
  reduced_.timeUnit = 1;
  coarsenTime(reduced_);
  unit_ = reduced_.timeUnit;
  reduced_.horizon = std::min(reduced_.horizon, sufficientHorizon(reduced_));
  if (clock_ || unit_ > 1) assignClocks(reduced_);
  if (extent == Extent::Full && !reduced_.paysForPeaks()) shrinkAmounts(reduced_);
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
