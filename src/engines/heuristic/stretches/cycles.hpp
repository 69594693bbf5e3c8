#pragma once

#include <memory>

#include "engines/heuristic/stretches/stretch_team.hpp"

namespace crewline::engine {

/// Looks for a first schedule of a project whose links form several cycle structures, by giving
/// each to the improver as a project of its own. One without a schedule proves that the whole has
/// none; otherwise their schedules are placed as blocks, one after another. Null without cycles.
std::unique_ptr<Worker> cycleWorker(Search& search, Improver improver);

}  // namespace crewline::engine
