#pragma once

#include "instance/engine.hpp"

namespace crewline::engine {

/// Hires a worker for one kind of project, from a layer above this one; null for other projects.
using Specialist = std::unique_ptr<Worker> (*)(Search& search);

/// Population search and levelling, after `openSearch`; it proves only what its bounds prove.
Engine heuristicEngine(Specialist specialist);

}  // namespace crewline::engine
