#pragma once

#include <optional>
#include <span>
#include <vector>

#include "crewline/project.hpp"
#include "instance/schedule.hpp"

/// A project's goals in the engines' terms.
namespace crewline::engine {

/// What one search minimises: a goal, or one level of priority.
struct Aim {
  crewline::Goal goal;
  Limit measure;         ///< Its `most` is lowered once there is a value to keep.
  Cost bound = 0;        ///< For the schedules that keep the earlier aims.
  bool implied = false;  ///< The next aim, the makespan, decides it.

  /// It needs no search of its own, and is no limit.
  [[nodiscard]] bool asksNothing() const {
    return implied || (measure.goal == Goal::Deviation && measure.targets.empty());
  }
};

/// In order, at least one for each goal. `earlier` is what change is counted from.
std::vector<Aim> aimsOf(const Project& project, const std::optional<Schedule>& earlier);

/// Adds the aims as limits. Each narrows its tasks' dates, and goes if that says it all.
void keepAims(Instance& instance, std::span<const Aim> aims);
/// Replaces the limits by stricter rules that every engine knows, and that the schedule keeps: no
/// target costs more than it does there, and no peak that is paid for is higher.
Instance withLimitsFrozen(Instance instance, const Schedule& schedule);
/// By resource, its peak if that is paid for, and else its highest capacity.
std::vector<Amount> paidCapacities(const Instance& instance, const Schedule& schedule);

/// Whether the aim only charges for a late finish of a task that every other precedes. The shortest
/// schedule is then the best for it too.
bool followsMakespan(const Instance& instance, const Aim& aim);

}  // namespace crewline::engine
