#pragma once

#include <vector>

#include "crewline/result.hpp"
#include "instance/reduction.hpp"
#include "instance/search.hpp"

/// Between the project's names and periods and the engines' indices.
namespace crewline::engine {

/// An objective value or bound of the search, in the project's units.
Cost projectValueOf(const Reduction& reduction, Cost value);
/// The bound of the search that one in the project's units implies.
Cost searchValueOf(const Reduction& reduction, Cost bound);

/// The nearest schedule of the instance. A task or mode that is not listed gets mode -1.
Schedule scheduleOf(const Project& project, const Instance& instance,
                    const std::vector<ScheduledTask>& tasks);

/// What the search has found. Throws InternalError if its schedule fails the verifier.
Result verifiedResult(const Project& project, const Reduction& reduction, const Search& search);

}  // namespace crewline::engine
