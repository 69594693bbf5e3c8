#pragma once

#include <vector>

#include "crewline/result.hpp"
#include "instance/search.hpp"

/// Between the project's names and periods and the engines' indices.
namespace crewline::engine {

/// The project's objective units in one of the instance's.
Cost objectiveUnit(const Instance& instance);

/// The nearest schedule of the instance. A task or mode that is not listed gets mode -1.
Schedule scheduleOf(const Project& project, const Instance& instance,
                    const std::vector<ScheduledTask>& tasks);

/// What the search has found. Throws InternalError if its schedule fails the verifier.
Result verifiedResult(const Project& project, const Search& search);

}  // namespace crewline::engine
