#pragma once

#include <optional>
#include <vector>

#include "crewline/result.hpp"
#include "instance/schedule.hpp"

/// Between the project's names and the indices of its instance, which counts the same periods.
namespace crewline::engine {

/// The schedule to start from or else, if change is a goal, the stored dates; nothing if there is
/// neither. A start outside its task's working time stands for the next within. A mode that is not
/// known is -1, and a start kNever.
std::optional<Schedule> earlierSchedule(const Project& project, const Instance& instance,
                                        const std::vector<ScheduledTask>& startFrom);
/// The same with the missing tasks as early as their links allow, if that keeps every rule.
std::optional<Schedule> completed(const Instance& instance, Schedule schedule);

/// The tasks, the makespan and the peaks.
Result resultOf(const Project& project, const Instance& instance, const Schedule& schedule);

}  // namespace crewline::engine
