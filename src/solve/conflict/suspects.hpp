#pragma once

#include <vector>

#include "crewline/project.hpp"

namespace crewline::engine::conflict {

/// Sets of tasks that may hold a conflict by themselves, smallest first. Finding them takes a few
/// passes over the project, and can save thousands of searches on the whole of a large one.
std::vector<std::vector<int>> suspectsIn(const Project& project);

}  // namespace crewline::engine::conflict
