#pragma once

#include "crewline/solve.hpp"
#include "solve/stopwatch.hpp"

namespace crewline::engine {

struct Outcome;
/// Is given the best schedule, the objective's bound and the work once the searches have ended. It
/// may replace them, and add counters.
using Review = std::function<void(Outcome&)>;

/// Pursues the goals of a valid project with the chosen engine, until `stopwatch` shows the time
/// limit. `provenBound` is a lower bound on the objective that the caller has from elsewhere. It
/// starts from `options.startFrom`, but knows nothing of pins or conflicts.
Result runEngine(const Project& project, const Options& options, const Stopwatch& stopwatch,
                 crewline::Amount provenBound = 0, const Review& review = {});

}  // namespace crewline::engine
