#pragma once

#include <vector>

#include "crewline/project.hpp"

namespace crewline::engine::conflict {

/// Sets of tasks that may hold a conflict by themselves, smallest first. Finding them takes a few
/// passes over the project, and can save thousands of searches on the whole of a large one.
std::vector<std::vector<int>> suspectsIn(const Project& project);

/// For a project without links: whether its tasks are sure to fit beside any others under the same
/// rules, because they compete for nothing or can all wait until the rest is done.
bool standsAside(const Project& project);

}  // namespace crewline::engine::conflict
