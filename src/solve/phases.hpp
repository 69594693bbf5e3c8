#pragma once

#include "instance/engine.hpp"

namespace crewline::engine {

/// An engine that opens the search with the quick bound and a first schedule, and leaves the rest
/// to `improve`. A makespan project that falls into phases, and whose rules do not change with
/// time, is given to it a phase at a time: their shortest lengths add up, and so do their bounds.
Engine inPhases(Engine improve);

}  // namespace crewline::engine
