#pragma once

#include <cstdint>
#include <memory>

#include "engines/heuristic/stretches/stretch_team.hpp"

namespace crewline::engine {

/// A worker for the goal Deviation. It takes a few tasks around one that misses its target, solves
/// them as a project of their own in the room that the others leave, and puts them back. A patch
/// goes to the improver if there is one, and else to population search.
std::unique_ptr<Worker> patchWorker(Search& search, std::uint64_t seed, Improver improver = {});

}  // namespace crewline::engine
