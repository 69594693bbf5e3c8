#include "bounds/lagrangian/period_grid.hpp"

#include "instance/timing.hpp"

namespace crewline::engine {

bool PeriodGrid::suits(const Instance& instance, const Precedence& precedence) {
  constexpr Cost kMostCells = 2'000'000;
  constexpr Cost kMostTaskPeriods = 16'000'000;
  if (instance.goal != Goal::ResourceCost || !precedence.consistent()) return false;
  Cost taskPeriods = 0;
  for (const Window& window : precedence.windows()) {
    taskPeriods += window.latestFinish - window.earliestStart + 1;
  }
  const Cost rows = instance.resourceCount() + std::ssize(instance.calendars) + 1;
  return instance.horizon > 0 && rows * instance.horizon <= kMostCells &&
         taskPeriods <= kMostTaskPeriods;
}

PeriodGrid::PeriodGrid(const Instance& instance) : instance_(instance), horizon_(instance.horizon) {
  for (const Resource& resource : instance.resources) {
    for (Time period = 0; period < horizon_; ++period) {
      capacities_.push_back(resource.capacityAt(period));
    }
  }
  for (int calendar = kNoCalendar; calendar < std::ssize(instance.calendars); ++calendar) {
    std::vector<Time>& open = periods_.emplace_back();
    std::vector<int>& before = slotsBefore_.emplace_back(1, 0);
    Interval shift;
    for (Time period = 0; period <= horizon_; ++period) {
      if (period >= shift.end) shift = shiftFrom(instance, calendar, period);
      if (period >= shift.begin) open.push_back(period);
      before.push_back(static_cast<int>(open.size()));
    }
  }
}

}  // namespace crewline::engine
