#pragma once

#include "crewline/solve.hpp"
#include "solve/stopwatch.hpp"

namespace crewline::engine {

/// One search of a valid project by the chosen engine, until `stopwatch` shows the time limit.
/// `provenBound` is a lower bound that the caller has from elsewhere. It starts from
/// `options.startFrom`, but knows nothing of pins or conflicts.
Result runEngine(const Project& project, const Options& options, const Stopwatch& stopwatch,
                 crewline::Amount provenBound = 0);

}  // namespace crewline::engine
