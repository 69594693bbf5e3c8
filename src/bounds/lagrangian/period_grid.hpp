#pragma once

#include <span>
#include <vector>

#include "instance/precedence.hpp"
#include "instance/schedule.hpp"

namespace crewline::engine {

/// Numbers each resource's periods as cells, and each calendar's open periods as slots. A mode
/// works in consecutive slots whether or not it pauses.
class PeriodGrid {
 public:
  /// Whether tables by period are affordable: the horizon must not be long for the instance's size.
  static bool suits(const Instance& instance, const Precedence& precedence);

  explicit PeriodGrid(const Instance& instance);

  [[nodiscard]] int cellCount() const { return static_cast<int>(capacities_.size()); }
  [[nodiscard]] int cell(int resource, Time period) const { return resource * horizon_ + period; }
  [[nodiscard]] Amount capacity(int cell) const { return capacities_[cell]; }
  /// By slot, its period. Without a calendar the horizon is a slot too, for tasks of no duration.
  [[nodiscard]] const Time* periods(int calendar) const { return periods_[calendar + 1].data(); }
  /// The number of slots before a time from 0 to the horizon + 1.
  [[nodiscard]] int slotsBefore(int calendar, Time time) const {
    return slotsBefore_[calendar + 1][time];
  }
  /// The periods before the horizon in which the resource works.
  [[nodiscard]] std::span<const Time> openPeriods(int resource) const {
    const int calendar = instance_.resources[resource].calendar;
    return {periods(calendar), static_cast<std::size_t>(slotsBefore(calendar, horizon_))};
  }

  /// Calls visit(cell, amount) for all that the task uses.
  template <typename Visit>
  void forEachCell(int task, Placement placement, Visit&& visit) const {
    const Mode& mode = instance_.tasks[task].modes[placement.mode];
    const Time* worked = periods(mode.calendar) + slotsBefore(mode.calendar, placement.start);
    for (const Use& use : mode.uses) {
      for (Time slot = use.begin; slot < use.end; ++slot) {
        visit(cell(use.resource, worked[slot]), use.amount);
      }
    }
  }

 private:
  const Instance& instance_;
  Time horizon_;
  std::vector<Amount> capacities_;
  std::vector<std::vector<Time>> periods_;  // By calendar + 1.
  std::vector<std::vector<int>> slotsBefore_;
};

}  // namespace crewline::engine
