#pragma once

#include <vector>

#include "crewline/result.hpp"

namespace crewline {

/// Whether a task of the schedule, which lists them in the project's order, finishes after it is
/// due.
bool hasMisses(const Project& project, const std::vector<ScheduledTask>& schedule);

/// Those tasks of a valid schedule, the largest miss first. `earliestFinishes` are by task, with
/// unlimited resources.
std::vector<Miss> missesOf(const Project& project, const std::vector<ScheduledTask>& schedule,
                           const std::vector<Time>& earliestFinishes);

}  // namespace crewline
