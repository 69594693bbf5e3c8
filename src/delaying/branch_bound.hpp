#pragma once

#include "instance/engine.hpp"

namespace crewline::engine {

/// Branch-and-bound over mode and delay alternatives, for makespan.
/// Reads its settings and refuses an instance that it cannot take.
Engine branchBoundEngine(const Instance& instance, Settings& settings);

}  // namespace crewline::engine
