#pragma once

#include "crewline/solve.hpp"
#include "solve/pins.hpp"
#include "solve/stopwatch.hpp"

namespace crewline::engine::conflict {

/// A small set of conflicting rules in a project that is proven infeasible with these pins.
/// `stopwatch` shows how long the proof took, and the search takes at most a few times that.
Conflict explain(const Project& project, const Pins& pins, const Options& options,
                 const Stopwatch& stopwatch);

}  // namespace crewline::engine::conflict
