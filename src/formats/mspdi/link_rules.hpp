#pragma once

#include "formats/plan/plan.hpp"

/// What Microsoft Project makes of links, beyond their types and lags.
namespace crewline::formats::planner::mspdi {

/// The successors of an inactive task take over its predecessors. Throws InputError for too many.
void bridgeInactiveTasks(Plan& plan);

/// The project's start does not hold back what follows work that lies before it. The plan then
/// starts with the first work that remains.
void letSuccessorsPrecedeStart(Plan& plan);

}  // namespace crewline::formats::planner::mspdi
