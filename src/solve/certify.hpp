#pragma once

#include "crewline/solve.hpp"
#include "solve/stopwatch.hpp"

namespace crewline::engine {

/// As `runEngine`, but the engine only supplies the schedule. The bound and the status are those of
/// a second search, whose proof is written to the files that `options.proof` names.
Result runWithProof(const Project& project, const Options& options, const Stopwatch& stopwatch);

}  // namespace crewline::engine
