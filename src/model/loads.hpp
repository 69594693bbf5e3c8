#pragma once

#include <optional>
#include <vector>

#include "crewline/result.hpp"
#include "model/project_index.hpp"

/// When the tasks of a valid project work and what they use, in the project's own periods.
namespace crewline {

/// The value of the step that holds at `time`; before period 0, the first.
std::int64_t valueAt(const Steps& steps, Time time);

constexpr bool leavesFromStart(LinkType type) {
  return type == LinkType::StartStart || type == LinkType::StartFinish;
}
constexpr bool arrivesAtStart(LinkType type) {
  return type == LinkType::StartStart || type == LinkType::FinishStart;
}

/// A task in one of its modes, which works in the mode's working time within `span`.
struct PlacedTask {
  int task = 0;
  int mode = 0;  ///< Counts from 0.
  Span span;
};

/// The hidden milestones that a schedule leaves out, each as early as its links from the others
/// allow. A result that was stored before readers added them has none.
std::vector<ScheduledTask> omittedMilestones(ProjectIndex& index,
                                             const std::vector<ScheduledTask>& schedule);
/// The tasks of a schedule, in its order, and then those milestones. Throws InputError for an
/// unknown task or mode, or a time beyond the limits.
std::vector<PlacedTask> placedTasks(ProjectIndex& index,
                                    const std::vector<ScheduledTask>& schedule);
/// The work that is still to do on the dates that a planner's file stored, for tasks that have any.
std::vector<PlacedTask> storedTasks(ProjectIndex& index);

/// The finish that follows from a start; nothing if the working time does not allow that start.
std::optional<Time> finishFrom(ProjectIndex& index, const Task& task, const Mode& mode, Time start);
/// The unbroken stretches in which it works, in order; none for a duration of 0.
std::vector<Span> workingStretches(ProjectIndex& index, const PlacedTask& placed);

/// An amount of a renewable resource that one task holds without a break.
struct Holding {
  Span span;
  Amount amount = 0;  ///< Above 0.
  int task = 0;       ///< For a hammock, the task that finishes it.
  int hammock = -1;   ///< Its index, if one holds it.
};

/// Which demands make a load.
enum class Count : std::uint8_t {
  All,
  Levelled,  ///< As they count against the limit: up to the ceiling, and no unlevelled hammock.
};

/// Where a hammock lies among the placed tasks, and the task that finishes it.
struct PlacedHammock {
  Span span;
  int task = 0;
};
/// By hammock; an empty span if it lasts no time.
std::vector<PlacedHammock> placedHammocks(const ProjectIndex& index,
                                          const std::vector<PlacedTask>& placed);

/// By project resource; empty for a nonrenewable one.
std::vector<std::vector<Holding>> holdingsOf(ProjectIndex& index,
                                             const std::vector<PlacedTask>& placed,
                                             Count count = Count::All);
/// Their sum over time. Neighbouring steps differ, and the last is 0.
Steps loadOf(const std::vector<Holding>& holdings);
/// By project resource: a renewable one's load, or a nonrenewable one's total as a single step.
std::vector<Steps> loadsOf(ProjectIndex& index, const std::vector<PlacedTask>& placed,
                           Count count = Count::All);
Amount peakOf(const Steps& load);

/// A longest run of periods with more load than capacity.
struct Overload {
  Span span;
  Time worst = 0;  ///< The first period with the largest excess; the amounts are those there.
  Amount load = 0;
  Amount capacity = 0;
};
std::vector<Overload> overloadsOf(const Steps& load, const Steps& capacity);

}  // namespace crewline
