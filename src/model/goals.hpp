#pragma once

#include <cstdint>
#include <vector>

#include "crewline/project.hpp"

namespace crewline {

/// Whether the goals `priority` and `change` concern the task.
inline bool isRanked(const Task& task) {
  return !task.hidden && !task.actualFinish && !task.asLateAsPossible;
}

/// The priorities of the ranked tasks, the highest first; none if they all have the same.
std::vector<std::int64_t> priorityLevels(const Project& project);

bool hasGoal(const Project& project, Goal goal);

/// A new objective that is not among the goals takes the old one's place.
void replaceObjective(Project& project, Objective objective);

}  // namespace crewline
