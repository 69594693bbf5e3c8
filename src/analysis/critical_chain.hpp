#pragma once

#include <vector>

#include "analysis/restraints.hpp"

namespace crewline {

/// Tasks that each hold back the next, up to one that ends the schedule. The first is held by
/// something other than a task if any such chain exists; otherwise the chain is the one found to
/// reach furthest back. Among several, tasks with less float are tried first.
std::vector<ChainStep> criticalChain(const Timetable& timetable, const std::vector<Time>& floats);

}  // namespace crewline
